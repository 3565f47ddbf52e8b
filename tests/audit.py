"""Every number of one model against exact fractions."""

from fractions import Fraction

import numpy as np

from tests.reference import Literal

MARGIN = Fraction(1, 10**7)
"""A threshold is right if the exact score changes within this share of it."""

LAST_DIGIT, TINY, HUGE = Fraction(1, 2**50), Fraction(1, 10**9), 10**25


def faults(model):
    """Return a line for each score, threshold or peer that is wrong."""
    literal, found = Literal.of(model), []
    spans = [v / w for v, w in zip(literal.values.flat, literal.widths.flat, strict=True) if v * w]
    spans = sorted(spans) or [Fraction(1)]
    typical = float(f"{float(spans[len(spans) // 2]):.2g}")
    sigmas = [0, float(f"{0.21 * typical:.3g}"), float(spans[0]), float(f"{1.3 * typical:.3g}")]

    def check_scores(sigma, case):
        expected = literal.scores(sigma, case == "worst")
        if not np.allclose(model.scores(sigma, case), expected, rtol=1e-6, atol=1e-13):
            found.append(f"{case} scores at {sigma}: {expected}")

    check_scores(sigmas[1], "best")  # Once before the thresholds are known, and then after.
    summary = model.summary()
    for sigma in sigmas:
        check_scores(sigma, "best")
        check_scores(sigma, "worst")

    for k, row in enumerate(summary.itertuples()):
        worst = row.score == 1
        threshold = row.stability if worst else row.min_sigma
        if threshold > 0:
            below = HUGE if threshold == np.inf else Fraction(threshold) * (1 - MARGIN)
            if (literal.score(k, below, worst) == 1) != worst:
                found.append(f"the threshold of unit {k} is below {threshold}")
        if threshold < np.inf:
            above = Fraction(threshold) * (1 + MARGIN) or TINY * spans[0]
            if (literal.score(k, above, worst) == 1) == worst:
                found.append(f"the threshold of unit {k} is above {threshold}")
        if not worst and threshold < np.inf and not _agrees(row.attained, literal, k, threshold):
            found.append(f"attained of unit {k} is not {row.attained}")

    for sigma in sigmas[:2]:
        weights, targets = model.peers(sigma)["weight"], model.targets(sigma)
        if not ((weights > 0).all() and np.isfinite(targets.to_numpy()).all()):
            found.append(f"peers or targets at {sigma}")
        if (model.floor or not sigma) and (targets.to_numpy() < 0)[
            :, (literal.values >= 0).all(axis=0)
        ].any():
            found.append(f"a target below 0 at {sigma}")
    return found


def _agrees(attained, literal, k, threshold):
    """Say whether the score comes up to 1 at a threshold just where it is said to be `attained`."""
    if threshold == 0:
        return not attained
    low, high = (Fraction(threshold) * (1 + side * MARGIN) for side in (-1, 1))
    if attained and literal.score(k, low) > 1 - 1e-4:
        return True
    if not attained and literal.score(k, Fraction(threshold) * (1 - LAST_DIGIT)) < 1 - 1e-4:
        return True  # No float lies on a rise that takes less than its last digit.
    for _ in range(90):  # A rise may be so steep that it looks like a jump from further off.
        middle = (low + high) / 2
        low, high = (low, middle) if literal.score(k, middle) == 1 else (middle, high)
    return attained == (literal.score(k, low) >= 1 - TINY)
