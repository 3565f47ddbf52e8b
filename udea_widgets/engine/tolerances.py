"""Every tolerance of the engine, with its reason.

The first group decides what counts as proved. The second only guides the fast search: a poor
choice there costs time, as more answers go to exact arithmetic, but cannot make one wrong.
"""

ROUNDING = 1e-13
"""What floating point can lose in a sum, relative to its terms. Closer than this is a tie."""

VISIBLE = 1e-6
"""A term this small beside the rest of its sum could hide in their rounding. A tie that holds
one, or a value that is such a small remainder of a subtraction, is settled in fractions."""

NEARLY = 1e-9
"""A score this close to 1 is 1, and every score is proved to within this."""

SMALL_SCORE_ERROR = 1e-7
"""A score is also proved to within this share of itself, so that a tiny one keeps its digits."""

BRACKET = 1e-8
"""A threshold is proved on both sides at this share of itself: far enough to outweigh ROUNDING."""

JUMP = 1e-4
"""A score that is still this far below 1 at its threshold jumps there. Nearer, fractions decide."""

SHORT_OF_CORNER = 1e-8
"""A slice's edge is proved up to this share of its size from each corner. Closer ones merge."""

NEGLIGIBLE_SIGMA = 1e-10
"""A threshold is 0 if at that σ no value has moved by this share of itself."""

NEVER = 1e30
"""A threshold is infinite if it is this many times the σ that `Box.far` gives."""

TYPED_ULPS = 4
"""A float within this many last places of a short decimal or fraction stands for that number."""

ON_PLANE = 1e-10
"""Qhull's planes are good to about this, on data of order 1. Less is 0, and closer is the same."""

CONE_BRACKET = 4e-7
"""An ellipsoid's score is proved this far to each side, and its σ* at this share of itself."""

AMOUNT_GAP = 5e-7
"""The least 2-norm is accepted when its lower and upper bounds differ by this share."""

CLEARLY_PAST = 1e-6
"""A witness for a jump lies this share of the scale of σ beyond it. Any nearer, another DEA
program could take the unit and its peers for tied."""

# The search.

CONE_SOLVER = 1e-10
"""The gap and the infeasibility at which the cone solver stops."""

UNPRICED = 1e-7
"""A cone solver's price that is this share of the largest, both scaled, stands for 0."""

PERTURBATION = 1e-11
"""Added to a scaled right-hand side to break ties: above rounding, and far below NEARLY."""

SMALLEST_PIVOT = 1e-9
"""Dividing by less, in a scaled program, would lose half of the digits."""

LARGEST_INVERSE = 1e7
"""An earlier basis with a larger inverse is too nearly singular to start from."""

CONVERGED = 1e-10
"""The search for a threshold ends at a step of this share of σ, well inside BRACKET."""

STALL_STEP = 1e-7
"""How far past a stall, as a share of σ, the search looks for a mix to go on with."""
