"""A textbook tableau simplex in exact fractions. It is slow, and has no tolerances."""

from fractions import Fraction


def minimise(cost, rows, rhs):
    """Return min cost·x with rows·x ≤ rhs and x ≥ 0: a Fraction, "infeasible" or "unbounded"."""
    width, height = len(cost), len(rows)
    # Columns: the artificial that Phase 1 drives to 0, x, the slacks, the right-hand side.
    table = [
        [Fraction(v) for v in (-1, *row, *(int(i == j) for j in range(height)), rhs[i])]
        for i, row in enumerate(rows)
    ]
    table.append([Fraction(v) for v in (0, *cost, *[0] * (height + 1))])
    table.append([Fraction(v) for v in (1, *[0] * (width + height + 1))])
    basis = [1 + width + i for i in range(height)]

    def pivot(r, c):
        table[r] = [v / table[r][c] for v in table[r]]
        for i, row in enumerate(table):
            if i != r and row[c]:
                table[i] = [v - row[c] * p if p else v for v, p in zip(row, table[r], strict=True)]
        basis[r] = c

    def descend(goal):  # Bland's rule, which cannot cycle
        while c := next((j for j in range(1, 1 + width + height) if table[goal][j] < 0), None):
            limits = [(r[-1] / r[c], basis[i], i) for i, r in enumerate(table[:height]) if r[c] > 0]
            if not limits:
                return False
            pivot(min(limits)[2], c)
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
    return -table[-1][-1] if descend(-1) else "unbounded"
