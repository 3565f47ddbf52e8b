"""When other columns come to name the units, what was said of each unit must follow it."""

from dataclasses import replace

import pandas as pd

from .draft import Draft


def following_names(before: Draft, after: Draft) -> Draft:
    """Return `after` with the exclusions and the widths by cell under the units' new names."""
    if not (after.options.exclude or isinstance(after.widths, pd.DataFrame)):
        return after
    old, new = (each.with_options(exclude=[]).outcome.units for each in (before, after))
    if old == new or old.keys() != new.keys() or len({*new.values()}) < len(new):
        return after
    names = {str(old[line]): name for line, name in new.items()}
    if len(names) < len(new):  # A name that several units shared stands for none of them.
        return after
    if isinstance(widths := after.widths, pd.DataFrame):
        after = replace(after, widths=widths.set_axis([names.get(str(n), n) for n in widths.index]))
    return after.with_options(exclude=[names.get(str(n), n) for n in after.options.exclude])
