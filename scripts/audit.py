"""Check many hard models against exact fractions: python -m scripts.audit [COUNT [FIRST_SEED]].

Every fifth model has units with no output or no input. With --restricted, each model also has
weight restrictions, where its columns allow them.
"""

import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.audit import faults
from tests.cases import empty_model, hard_model, restricted
from udea_widgets.engine.lp.batches import tally
from udea_widgets.model.model import analysis_of


def audit(seed: int, restrict: bool) -> tuple[list[str], Counter[str]]:
    tally.clear()
    with warnings.catch_warnings(action="error", category=RuntimeWarning):
        model = empty_model(seed) if seed % 5 == 4 else hard_model(seed)
        model = restricted(model, seed) if restrict else model
        try:
            found = faults(model)
        except Exception as error:
            found = [f"crashed with {error!r}"]
    has_rays = len(analysis_of(model).trade_offs) > 0
    return found, tally + Counter(thresholds=len(model.data), restricted=int(has_rays))


def main(count: int = 20_000, first: int = 0, *, restrict: bool = False) -> int:
    seeds, total, wrong = range(first, first + count), Counter[str](), 0
    with ProcessPoolExecutor() as pool:
        results = pool.map(partial(audit, restrict=restrict), seeds, chunksize=20)
        for seed, (found, counts) in zip(seeds, results, strict=True):
            total += counts
            wrong += bool(found)
            for line in found:
                print(f"seed {seed}: {line}", flush=True)
    print(
        f"{count:,} models, {total['restricted']:,} with weight restrictions, {wrong} with a "
        f"fault. {total['bracketed']:,} of {total['thresholds']:,} thresholds were found in "
        "fractions."
    )
    return int(wrong > 0)


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:] if word != "--restricted"]
    sys.exit(main(*numbers, restrict="--restricted" in sys.argv))
