"""Write the bundled `prostate` dataset: 42 synthetic plans, none of them any patient's.

The more the rectum overlaps the target, the more dose it takes and the harder the target is to
cover. Each plan then falls short of what its overlap allows, by chance, in either dose. The five
plans with the most avoidable rectal dose are replanned. The numbers are made to look plausible,
and the seed was chosen so that one replan gains in score while its σ* gets worse.
"""

from pathlib import Path

import numpy as np
import pandas as pd

TARGET = Path(__file__).parents[1] / "udea_widgets" / "data" / "sets" / "prostate.csv"


def plans(seed: int = 24) -> pd.DataFrame:
    rng = np.random.default_rng(seed)
    overlap = rng.uniform(0.03, 0.20, 37)
    push = rng.uniform(0, 1, 37)  # how far the planner favoured the target over the rectum
    excess, shortfall = rng.gamma(1.6, 2.2, 37), rng.gamma(1.5, 1.3, 37)
    replanned = np.sort(np.argsort(-excess)[:5])
    excess = np.append(excess, excess[replanned] * rng.uniform(0.2, 0.95, 5))
    shortfall = np.append(shortfall, shortfall[replanned] * rng.uniform(0.3, 2.2, 5))
    overlap, push = np.append(overlap, overlap[replanned]), np.append(push, push[replanned])

    names = [f"Synthetic {number:02}" for number in range(1, 38)]
    names += [f"{names[plan]} replanned" for plan in replanned]
    columns = {
        "Rectal gEUD (Gy)": (53 + 48 * overlap + 4 * push**2 + excess).round(2),
        "Prostate D95 (Gy)": (71.2 - 6 * overlap + 3.4 * push - shortfall).round(2),
        "Overlap": overlap.round(3),
    }
    return pd.DataFrame(columns, pd.Index(names, name="Plan"))


if __name__ == "__main__":
    plans().to_csv(TARGET, lineterminator="\n")
