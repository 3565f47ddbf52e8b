"""Check many hard models against exact fractions: python -m scripts.audit [COUNT [FIRST_SEED]].

Every fifth model has units with no output or no input.
"""

import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tests.audit import faults
from tests.cases import empty_model, hard_model
from udea_widgets.engine.lp import tally


def audit(seed: int) -> tuple[list[str], Counter[str]]:
    tally.clear()
    with warnings.catch_warnings(action="error", category=RuntimeWarning):
        model = empty_model(seed) if seed % 5 == 4 else hard_model(seed)
        try:
            found = faults(model)
        except Exception as error:
            found = [f"crashed with {error!r}"]
    return found, tally + Counter(thresholds=len(model.data))


def main(count: int = 20_000, first: int = 0) -> int:
    seeds, total, wrong = range(first, first + count), Counter[str](), 0
    with ProcessPoolExecutor() as pool:
        for seed, (found, counts) in zip(seeds, pool.map(audit, seeds, chunksize=20), strict=True):
            total += counts
            wrong += bool(found)
            for line in found:
                print(f"seed {seed}: {line}", flush=True)
    print(
        f"{count:,} models, {wrong} with a fault. {total['bracketed']:,} of "
        f"{total['thresholds']:,} thresholds were found in fractions."
    )
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
