"""Each form in `samples/forms` gives the result that `expected.json` holds for it."""

import json
import warnings

import pytest

import udea_widgets as udea
from tests.cases import SAMPLES

FORMS = SAMPLES / "forms"
EXPECTED = json.loads((FORMS / "expected.json").read_text(encoding="utf-8"))
CASES = [
    pytest.param(
        name,
        case["call"],
        case["right"],
        id=name + "-also" * place,
        marks=[pytest.mark.skip("It needs read_panel.")] * ("panel" in case["call"]),
    )
    for name, form in EXPECTED.items()
    for place, case in enumerate([form, *form.get("also", [])])
]


def read(name, call):
    options = {"widths": "percent"} | call
    files = [FORMS / each for each in options.pop("files", [])]
    return udea.read(files or FORMS / name, **options)


def result_of(name, call):
    if "before" in call:
        change = udea.malmquist(read(name, call["before"]), read(name, call["after"]))
        return {"index": change["index"].rename(str).to_dict()}
    data = read(name, call)
    return {
        "units": list(map(str, data.frame.index)),
        "count": len(data.frame.index),
        "inputs": data.inputs,
        "outputs": data.outputs,
        "values": data.frame.to_dict("list"),
        "widths": data.widths,
    }


def check(right, found):
    for key, wanted in right.items():
        if key.endswith("_contains"):
            assert all(word in found[key.removesuffix("_contains")] for word in wanted)
        elif key == "error_lacks":
            assert not any(word in found["error"] for word in wanted)
        elif key == "index":
            assert found[key] == pytest.approx(wanted, rel=1e-6)
        elif key in ("values", "widths"):
            for column, cells in wanted.items():
                assert list(found[key][column]) == pytest.approx(cells)
        else:
            assert found[key] == wanted


@pytest.mark.parametrize(("name", "call", "right"), CASES)
def test_a_form_gives_its_result_or_the_error_that_is_allowed(name, call, right):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            found = result_of(name, call)
        except udea.DataError as error:
            found = {"error": str(error)}
    found["warning"] = " ".join(str(each.message) for each in caught)
    answers = right.get("any_of", [right])
    fitting = [each for each in answers if ("error_contains" in each) == ("error" in found)]
    assert fitting, found
    check(fitting[0], found)
