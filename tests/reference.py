"""The slow, literal method: one LP for each score, written as the textbook has it, and bisection.

It shares no code with the package, and computes in exact fractions.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pandas as pd

from tests.exact_lp import minimise


def exact(number):
    """The fraction that a float stands for: 7/100 for 0.07."""
    if not isinstance(number, float):
        return Fraction(number)
    if float(f"{number:.12g}") == number:
        return Fraction(f"{number:.12g}")
    simple = Fraction(number).limit_denominator(10**4)
    return simple if abs(simple - number) <= 1e-13 * min(abs(number), 1) else Fraction(number)


@dataclass
class Literal:
    values: np.ndarray
    widths: np.ndarray
    sign: np.ndarray
    oriented: np.ndarray
    rts: str
    orientation: str
    floor: bool
    trade_offs: tuple = ()  # Rays in terms of (x, −y), as rows.

    @classmethod
    def of(cls, model):
        data = model.data
        table = data.frame[data.inputs + data.outputs]
        free = np.array([column not in data.fixed for column in table])
        fractions = np.frompyfunc(exact, 1, 1)
        values, given = fractions(table.to_numpy()), data.widths
        if isinstance(given, pd.DataFrame):
            widths = fractions(given.reindex(columns=table.columns, fill_value=0).to_numpy(float))
        else:
            if not isinstance(given, dict):
                given = dict.fromkeys(table.columns[free], "1%" if given == "percent" else given)
            widths = np.zeros(values.shape, object)
            for column, width in given.items():
                place = table.columns.get_loc(column)
                if isinstance(width, str):
                    widths[:, place] = abs(values[:, place]) * Fraction(width[:-1]) / 100
                else:
                    widths[:, place] = exact(width)
        is_input = np.array([column in data.inputs for column in table])
        oriented = free & (is_input == (model.orientation == "input"))
        sign = np.where(is_input, 1, -1).astype(object)
        weight, rays = (
            dict(zip(table, np.eye(len(free), dtype=int).astype(object), strict=True)),
            [],
        )
        for (a, b), (low, high) in (model.weight_ratios or {}).items():
            rays += [weight[a] - weight[b] * exact(low)] if low else []
            rays += [weight[b] * exact(high) - weight[a]] if high else []
        for side in (is_input, ~is_input) if model.min_share else ():
            worth = np.diag(values.sum(axis=0))[side & free]
            rays += list(worth - worth.sum(axis=0) * exact(model.min_share))
        return cls(values, widths, sign, oriented, model.rts, model.orientation, model.floor, rays)

    def virtual(self, k, sigma, worst=False):
        """Unit k, and the table that has it favoured and the others adverse, or the reverse."""
        worse = self.sign * self.widths * exact(sigma) * (-1 if worst else 1)
        others, unit = self.values + worse, self.values[k] - worse[k]
        if self.floor:
            stops = (self.values >= 0).all(axis=0)
            others, unit = (np.where(stops, np.maximum(z, 0), z) for z in (others, unit))
        others[k] = unit
        return unit, others

    def _minimise(self, cost, rows, rhs, first=0):
        """Add the trade-offs, and the returns to scale on the variables from `first` on. Solve."""
        rays = [[exact(cell) for cell in ray] for ray in self.trade_offs]
        ones = [0] * first + [1] * (len(cost) - first) + [0] * len(rays)
        sums = {"vrs": [1, -1], "crs": [], "nirs": [1], "ndrs": [-1]}[self.rts]
        rows = [row + [ray[i] for ray in rays] for i, row in enumerate(rows.tolist())]
        rows += [[sign * one for one in ones] for sign in sums]
        return minimise([*cost, *[0] * len(rays)], rows, [*rhs, *sums])

    def score(self, k, sigma=0, worst=False):
        """Plain DEA on the moved table, with the unit among its own peers.

        The one convention is for a unit with no input. Its own column would give it 0, for being
        too good, so it is rated against the others alone. So is one that can trade its inputs away.
        """
        unit, others = self.virtual(k, sigma, worst)
        scaled = np.where(self.oriented & (unit > 0), unit, 0)
        inputs = self.oriented if self.orientation == "input" else self.sign > 0
        if self._needs_none(unit, inputs) and (scaled.any() or self.orientation == "input"):
            others = np.delete(others, k, axis=0)
        rows = np.column_stack([-self.sign * scaled, (others * self.sign).T])
        goal = 1 if self.orientation == "input" else -1
        result = self._minimise([goal] + [0] * len(others), rows, self.sign * (unit - scaled), 1)
        if isinstance(result, str):
            return {"infeasible": 1, "unbounded": 0}[result]
        return min(1, result) if self.orientation == "input" else Fraction(1) / max(1, -result)

    def _needs_none(self, unit, inputs):
        """Whether the unit's `inputs` are all 0 or less, perhaps after trade-offs."""
        cells = unit[inputs]
        if not len(self.trade_offs) or (cells >= 0).all():
            return not (cells > 0).any()
        rows = [[exact(ray[i]) for ray in self.trade_offs] for i in np.flatnonzero(inputs)]
        return minimise([0] * len(self.trade_offs), rows, list(-cells)) != "infeasible"

    def least_inputs(self, k, outputs, sigma, worst, free):
        """The least multiple of the moved unit's inputs that makes a multiple of its `outputs`."""
        unit, others = self.virtual(k, sigma, worst)
        # A slice shows the others' frontier. At its best, the unit is one of them, made adverse.
        others[k] = self.virtual(k, sigma, not worst)[0]
        others = np.delete(others, k, axis=0) if worst else others
        scaled = np.where(free & (unit > 0), unit, 0)
        x, y = scaled * (self.sign > 0), scaled * (self.sign < 0)
        rows = np.column_stack([-x, (others * self.sign).T])
        rhs = self.sign * (unit - scaled + Fraction(outputs) * y)
        return self._minimise([1] + [0] * len(others), rows, rhs, 1)

    def scores(self, sigma=0, worst=False):
        return [float(self.score(k, sigma, worst)) for k in range(len(self.values))]

    def _bisect(self, changed):
        """The least σ from which `changed` holds, to 1e-8 of its size."""
        if changed(Fraction(1, 2**30)):
            return 0.0
        if not changed(2**12):
            return np.inf
        low, high = Fraction(0), Fraction(1)
        while not changed(high):
            low, high = high, 2 * high
        while high - low > high / 10**8:
            middle = (low + high) / 2
            low, high = (low, middle) if changed(middle) else (middle, high)
        return float(high)

    def min_sigma(self, k):
        return self._bisect(lambda sigma: self.score(k, sigma) == 1)

    def stability(self, k):
        return self._bisect(lambda sigma: self.score(k, sigma, worst=True) < 1)

    @property
    def worth(self):
        """1 over each column's mean. A column of zeros is measured by its widths."""
        count, totals = len(self.values), zip(sum(self.values), sum(self.widths), strict=True)
        return np.array([Fraction(count) / (value or width or count) for value, width in totals])

    def total_slack(self, k, sigma):
        """The most slack, each column's divided by its mean, with the score held."""
        score, (unit, others) = self.score(k, sigma), self.virtual(k, sigma)
        if score < 1:  # Its peers are the units made adverse, itself too.
            others[k] = self.virtual(k, sigma, True)[0]
        factor = score if self.orientation == "input" else Fraction(1) / (score or 1)
        held = np.where(self.oriented & (unit > 0), unit * factor, unit) * self.sign
        worth = self.worth
        points = others * self.sign
        least = self._minimise(points @ worth, points.T, held)
        return 0.0 if least == "infeasible" else float(held @ worth - least)
