"""Record what a release's public calls return with default arguments, for tests/test_promises.py.

git archive COMMIT --prefix=release/ | tar -x -C /tmp
PYTHONPATH=/tmp/release python scripts/record_defaults.py tests/samples/released/returns-COMMIT.json
"""

import inspect
import json
import math
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import udea_widgets as udea

RELEASED = Path(__file__).parents[1] / "tests" / "samples" / "released"
REQUIRED = {"unit": "unit", "sigma": "0.5", "step": "0.25"}  # For the methods that need them.
ATTRIBUTES = {
    "Dataset": ["frame", "inputs", "outputs", "fixed", "widths", "cap"],
    "Model": ["data", "rts", "orientation", "floor"],
    "State": ["model", "sigma", "focus", "cap", "look", "zoom", "log", "sections", "facet"],
    "Explorer": ["state"],
    "Exercise": ["data", "question", "answer", "unit", "sigma", "cap"],
    "Prediction": ["chosen"],
}


def calls() -> list[str]:
    """Return an expression for each call that the imported version offers."""
    found = [
        "datasets().index.tolist()",
        "exercises().index.tolist()",
        *(f"load({name!r}).replace().frame.sum()" for name in udea.datasets().index),
        *(f"[(data := load({name!r})).widths, data.cap]" for name in udea.datasets().index),
        "Dataset(frame, **roles)",
        "read(file, **roles)",
        "Model(load('paper'))",
        "State()",
        "State().scores",
        "State(clinics)",
        "explore()",
        "explore(clinics)",
        "explore(file, **roles)",
        "explore(frame, **roles)",
        "read_csv(save(paper, folder / 'saved.csv'))",
        "read_csv(explore().save(folder / 'saved.csv'))",
        *(f"exercise({kind!r})" for kind in udea.exercises().index),
        "bool(exercise('score').check(exercise('score').answer))",
        "worksheets(students, folder)",
    ]
    if "mark" in udea.__all__:
        found += [
            "mark(released / 'week-1')",
            "predict(State(), {'E': '', 'F': ''}, 'F', move='', views=[], until=bool)",
        ]
    for name, method in inspect.getmembers(udea.Model, inspect.isfunction):
        if not name.startswith("_"):
            _, *parameters = inspect.signature(method).parameters.values()
            needed = [REQUIRED[each.name] for each in parameters if each.default is each.empty]
            for model, unit in {"paper": "'E'", "clinics": "'Fir'"}.items():
                call = f"{model}.{name}({', '.join(needed).replace('unit', unit)})"
                # An efficient unit has many right sets of weights, and the solver picks one.
                found.append(f"{call}.loc[{unit}]" if name == "weights" else call)
    return found


def returned(call: str) -> Any:
    """Return the value of one expression, in the types that JSON has."""
    file = RELEASED / "clinics.csv"
    roles = {"inputs": ["Staff", "Cost"], "outputs": ["Visits", "Tests"]}
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        scope = {name: getattr(udea, name) for name in udea.__all__} | {
            "file": file,
            "folder": Path(folder),
            "released": RELEASED,
            "roles": roles,
            "read_csv": pd.read_csv,
            "frame": pd.read_csv(file, index_col=0),
            "students": ["Student 1", "Student 2"],
            "paper": udea.Model(udea.load("paper")),
            "clinics": udea.Model(udea.read(file, **roles)),
        }
        return plain(eval(call, scope))


def plain(value: Any) -> Any:
    if names := ATTRIBUTES.get(type(value).__name__):
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, pd.DataFrame):
        columns = {str(name): plain(column.tolist()) for name, column in value.items()}
        return {"(index)": plain(value.index.tolist()), **columns}
    if isinstance(value, pd.Series):
        return {"(index)": plain(value.index.tolist()), "(values)": plain(value.tolist())}
    if isinstance(value, dict):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(each) for each in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return round(value, 9) if math.isfinite(value) else str(value)
    return None if value is pd.NA else value


if __name__ == "__main__":
    print("Recording", Path(udea.__file__).parent)
    lines = [
        f"{json.dumps(call)}: {json.dumps(returned(call), ensure_ascii=False)}" for call in calls()
    ]
    Path(sys.argv[1]).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
