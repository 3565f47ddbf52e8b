"""A textbook tableau simplex with no tolerances. The tableau is whole numbers over one divisor."""

import math
from fractions import Fraction


def whole(row):
    scale = math.lcm(*(Fraction(cell).denominator for cell in row))
    return [int(cell * scale) for cell in row], scale


def minimise(cost, rows, rhs):
    """Return min cost·x with rows·x ≤ rhs and x ≥ 0: a Fraction, "infeasible" or "unbounded"."""
    width, height = len(cost), len(rows)
    # Columns: the artificial that Phase 1 drives to 0, x, the slacks, the right-hand side.
    table = []
    for i, row in enumerate(rows):
        *cells, limit = whole([*row, rhs[i]])[0]
        table.append([-1, *cells, *(int(i == j) for j in range(height)), limit])
    cost, cost_scale = whole(cost)
    table.append([0, *cost, *[0] * (height + 1)])
    table.append([1, *[0] * (width + height + 1)])
    basis, divisor = [1 + width + i for i in range(height)], 1

    def pivot(r, c):
        nonlocal divisor
        if table[r][c] < 0:
            table[r] = [-v for v in table[r]]
        lead = table[r][c]
        for i, row in enumerate(table):
            if i != r:
                pairs = zip(row, table[r], strict=True)
                table[i] = [(v * lead - row[c] * p) // divisor for v, p in pairs]
        basis[r], divisor = c, lead

    def descend(goal):  # Bland's rule, which cannot cycle
        while c := next((j for j in range(1, 1 + width + height) if table[goal][j] < 0), None):
            rising = [(i, row) for i, row in enumerate(table[:height]) if row[c] > 0]
            if not rising:
                return False
            pivot(min((Fraction(row[-1], row[c]), basis[i], i) for i, row in rising)[2], c)
        return True

    lowest = min(range(height), key=lambda i: table[i][-1])
    if table[lowest][-1] < 0:
        pivot(lowest, 0)
        descend(-1)
        if table[-1][-1]:
            return "infeasible"
        if 0 in basis:
            r = basis.index(0)
            pivot(r, next(j for j in range(1, 1 + width + height) if table[r][j]))
    table.pop()
    return Fraction(-table[-1][-1], divisor * cost_scale) if descend(-1) else "unbounded"
