"""Print the tables of docs/performance.md and hub.md. It fails if another solver disagrees."""

import argparse
import os
import platform
from importlib.metadata import version

from . import (
    awkward,
    browser,
    change,
    engine,
    exports,
    first_visit,
    general,
    kernel,
    peers,
    reading,
    scale,
    screening,
    simulation,
    whole_class,
)

PARTS = {
    "engine": engine.speed,
    "peers": peers.race,
    "hard": engine.hard_cases,
    "restrictions": engine.restrictions,
    "awkward": awkward.ratios,
    "exact": engine.exact_share,
    "scale": scale.large,
    "simulate": simulation.speed,
    "change": change.speed,
    "general": general.speed,
    "screen": screening.speed,
    "report": exports.reports,
    "tick": kernel.ticks,
    "browser": browser.motion,
    "visit": first_visit.slow_link,
    "memory": kernel.memory,
    "hub": whole_class.at_once,
    "reading": reading.growth,
}

parser = argparse.ArgumentParser("run.py benchmark", description=__doc__)
parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(PARTS)} (default: all)")
chosen = parser.parse_args().parts or list(PARTS)
if unknown := set(chosen) - set(PARTS):
    parser.error(f"there is no part {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")

libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "highspy", "bqplot"))
print(f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}")
print(f"Python {platform.python_version()}, {libraries}")
for part in chosen:
    PARTS[part]()
