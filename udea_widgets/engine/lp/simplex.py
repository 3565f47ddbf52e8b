"""A revised simplex that pivots a whole batch at once.

A program has only m = d + 1 rows, so the basis inverses fit in one (m, m, B) array. The batch is
the last axis, which makes every step a long, contiguous loop for NumPy.

β is free and stays first in the basis, so the first row of an inverse is the duals. A cold start
needs no first phase: an artificial column, the program's own right-hand side, is feasible with
β = `least`. It leaves the basis exactly when a real mix of units does better.

Nothing here is trusted: `certificate` checks each answer.
"""

import numpy as np

from ..arrays import Floats, Ints
from ..tolerances import LARGEST_INVERSE, PERTURBATION, ROUNDING, SMALLEST_PIVOT
from .pricing import Columns
from .program import ARTIFICIAL, BETA, COLD, FIRST_RAY, Batch, Solution, row_scales


def simplex(columns: Columns, batch: Batch) -> Solution:
    """Return a candidate answer to each program of the batch."""
    with np.errstate(all="ignore"):
        programs = _Scaled(columns, batch)
        basis, inverse = programs.first_basis()
        programs.pivot(basis, inverse)
        return programs.answer(basis, inverse)


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("ijb,jb->ib", matrices, vectors)


class _Scaled:
    """A batch with its rows scaled to order 1, and β counted from `least`."""

    def __init__(self, columns: Columns, batch: Batch) -> None:
        self.columns, self.batch = columns, batch
        count, d = batch.b.shape
        self.scale = np.ones((d + 1, count))
        self.scale[:d] = 1 / row_scales(batch.b, columns.reference.column_scales).T
        self.g = np.zeros((d + 1, count))
        self.g[:d] = batch.g.T * self.scale[:d]
        self.beta_unit = 1 / self.g.max(axis=0)
        self.g *= self.beta_unit
        self.rhs = np.ones((d + 1, count))
        self.rhs[:d] = (batch.b - batch.least[:, None] * batch.g).T * self.scale[:d]
        # DEA programs are degenerate. Unequal perturbations break the ties that cause cycling.
        self.shift = np.append(PERTURBATION * (1 + np.arange(1, d + 1) * 0.6180339887 % 1), 0.0)
        self.skip = columns.reference.position(batch.skip)

    def matrices(self, basis: Ints, rows: Ints | slice) -> tuple[Floats, Floats]:
        """Return the basis matrices (m, m, B), and the length that each column was divided by."""
        cells = self.columns.take(np.maximum(basis, 0), self.batch.sigma[rows])
        cells *= self.scale[:, None, rows]
        lengths = np.where(basis >= 0, np.abs(cells).max(axis=0), 1.0)
        cells /= lengths
        np.copyto(cells, self.rhs[:, None, rows], where=basis == ARTIFICIAL)
        cells[:, 0] = self.g[:, rows]
        return cells, lengths

    def first_basis(self) -> tuple[Ints, Floats]:
        """Return the earlier basis where it is still feasible, and the cold one elsewhere."""
        m, count = self.g.shape
        basis, inverse = np.empty((m, count), np.intp), np.empty((m, m, count))
        cold = np.ones(count, bool)
        rows = np.flatnonzero(self.batch.start[:, 0] == BETA)
        if rows.size:
            start = self.batch.start[rows].T
            rays = self.columns.count + FIRST_RAY - start
            earlier = np.where(start >= 0, self.columns.reference.position(start), start)
            earlier = np.where(start <= FIRST_RAY, rays, earlier)
            inverses = _invert(self.matrices(earlier, rows)[0])
            values = _times(inverses, self.rhs[:, rows] + self.shift[:, None])
            usable = (values >= 0).all(axis=0) & (earlier != COLD).all(axis=0)
            usable &= np.abs(inverses).max(axis=(0, 1)) < LARGEST_INVERSE
            basis[:, rows], inverse[:, :, rows], cold[rows] = earlier, inverses, ~usable
        rows = np.flatnonzero(cold)
        basis[:, rows], inverse[:, :, rows] = self._cold_basis(rows)
        return basis, inverse

    def _cold_basis(self, rows: Ints) -> tuple[Ints, Floats]:
        """Return β, the artificial, and the slacks of all rows but the one that limits β."""
        m, each = len(self.g), np.arange(len(rows))
        g = self.g[:, rows]
        inverse = np.zeros((m, m, len(rows)))
        inverse[np.arange(m), np.arange(m)] = 1.0
        inverse[:-1, -1] = -self.rhs[:-1, rows]
        basis = np.tile(self.columns.count + np.arange(m)[:, None], len(rows))
        basis[-1] = ARTIFICIAL
        leaving = np.where(g > SMALLEST_PIVOT, self.shift[:, None] / g, np.inf).argmin(axis=0)
        first = _exchange(inverse, g, leaving, each)
        inverse[leaving, :, each], basis[leaving, each] = inverse[0].T.copy(), basis[0].copy()
        inverse[0], basis[0] = first, BETA
        return basis, inverse

    def pivot(self, final_basis: Ints, final_inverse: Floats) -> None:
        """Pivot each program, in place, until no column improves it."""
        m, count = final_basis.shape
        pending = np.arange(count)
        basis, inverse = final_basis.copy(), final_inverse.copy()
        scale, sigma, skip = self.scale, self.batch.sigma, self.skip
        values = _times(inverse, self.rhs) + np.einsum("ijb,j->ib", inverse, self.shift)
        active = np.ones(count, bool)
        for _ in range(100 + 30 * m):
            entering, cost = self.columns.cheapest((inverse[0] * scale).T, sigma, skip)
            active &= cost < -ROUNDING * np.abs(inverse[0]).sum(axis=0)
            if not active.all():
                done, keep = np.flatnonzero(~active), np.flatnonzero(active)
                final_basis[:, pending[done]] = basis.take(done, axis=-1)
                final_inverse[:, :, pending[done]] = inverse.take(done, axis=-1)
                if not keep.size:
                    return
                pending, basis, inverse, values, scale, sigma, skip, entering = (
                    array.take(keep, axis=-1)
                    for array in (pending, basis, inverse, values, scale, sigma, skip, entering)
                )
            each = np.arange(len(pending))
            column = self.columns.take(entering, sigma) * scale
            column /= np.abs(column).max(axis=0)
            change = _times(inverse, column)
            ratios = np.where(change > SMALLEST_PIVOT, np.maximum(values, 0.0) / change, np.inf)
            leaving = ratios[1:].argmin(axis=0) + 1
            step = ratios[leaving, each]
            active = np.isfinite(step)  # An unbounded program stops here, and fails its check.
            values -= step * change
            values[leaving, each], basis[leaving, each] = step, entering
            _exchange(inverse, change, leaving, each)

    def answer(self, basis: Ints, inverse: Floats) -> Solution:
        """Solve each final basis on the true data, with one step of iterative refinement."""
        matrices, lengths = self.matrices(basis, slice(None))
        values = _times(inverse, self.rhs)
        values += _times(inverse, self.rhs - _times(matrices, values))
        error = np.einsum("ib,ijb->jb", inverse[0], matrices)
        error[0] -= 1.0
        duals = inverse[0] - np.einsum("ib,ijb->jb", error, inverse)
        duals[np.abs(duals) < ROUNDING / 10 * np.abs(duals).max(axis=0)] = 0.0
        duals *= self.scale * self.beta_unit

        count, units = self.columns.count, self.columns.reference.units
        found = (basis != ARTIFICIAL).all(axis=0)
        is_unit = (basis >= 0) & (basis < count)
        codes = np.where(basis >= count, FIRST_RAY - (basis - count), basis)
        amounts = np.where(found & (values > ROUNDING), values / lengths, 0.0)
        unused = (self.batch.b == 0).T
        if unused.any():  # A trace of a peer that uses what the unit does not is only rounding.
            uses = ((matrices[:-1] > 0) & unused[:, None]).any(axis=0)
            amounts[uses & (values < SMALLEST_PIVOT)] = 0.0
        trade_offs = np.arange(len(self.columns.reference.technology.trade_offs))
        is_trade_off = basis == count + len(basis) - 1 + trade_offs[:, None, None]
        return Solution(
            beta=self.batch.least + np.where(found, np.maximum(values[0], 0) * self.beta_unit, 0),
            found=found,
            basis=np.where(is_unit, units.take(basis, mode="clip"), codes).T,
            shares=np.where(is_unit, amounts, 0.0).T,
            trades=np.where(is_trade_off, amounts, 0.0).sum(axis=1).T,
            duals=np.maximum(duals[:-1], 0.0).T,
            offset=duals[-1],
        )


def _exchange(inverse: Floats, change: Floats, leaving: Ints, each: Ints) -> Floats:
    """Update the inverses in place for one pivot, and return their new pivot rows (m, B)."""
    row = inverse[leaving, :, each].T / change[leaving, each]
    inverse -= change[:, None] * np.ascontiguousarray(row)
    inverse[leaving, :, each] = row.T
    return row


def _invert(matrices: Floats) -> Floats:
    """Invert matrices (m, m, B). A singular one gives NaN."""
    stack = matrices.transpose(2, 0, 1)
    try:
        inverses = np.linalg.inv(stack)
    except np.linalg.LinAlgError:
        regular = np.abs(np.linalg.det(stack)) > 0
        inverses = np.full(stack.shape, np.nan)
        inverses[regular] = np.linalg.inv(stack[regular])
    return np.ascontiguousarray(inverses.transpose(1, 2, 0))
