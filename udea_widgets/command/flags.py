"""The command's flags, and cures worded in terms of them.

A flag has the name of the keyword argument of `explore` that it sets.
"""

from argparse import (
    SUPPRESS,
    ArgumentParser,
    BooleanOptionalAction,
    RawDescriptionHelpFormatter,
)
from collections.abc import Mapping
from typing import Any, get_type_hints

from ..errors import Cure, DataError, Message, amount, joined, quoted
from ..export.files import FORMATS
from ..model.spec import OPTIONS, Spec
from .console import shell_word

Given = dict[str, Any]
"""Keyword arguments of `explore`: only those that the user gave."""

DESCRIPTION = """\
Data Envelopment Analysis under uncertainty.

  udea                      open the explorer
  udea FILE                 open it on a CSV file or a workbook
  udea FILE ... --save OUT  write the results, with no browser and no Jupyter
  udea course               copy the tutorials to ./udea-course, and open them
  udea mark FOLDER          mark the worksheets there, into a workbook and a one-page report"""

EPILOG = """\
example:
  udea wards.xlsx --inputs Nurses Beds --outputs Visits --sigma 5 --save results.xlsx

Without --save, other options, such as --port=8899 or --no-browser, go to Jupyter.
Ctrl-C stops it."""

MODEL_FLAGS: dict[object, dict[str, Any]] = {
    bool: {"action": BooleanOptionalAction},
    str: {},
    float: {"type": float, "metavar": "NUMBER"},
    float | None: {"type": float, "metavar": "NUMBER"},
}
"""How a field of `Spec` becomes a flag, by its type. A field of another type needs an entry."""

SEVERAL: dict[str, Any] = {"nargs": "+", "action": "extend"}


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def parser() -> ArgumentParser:
    """Return the parser. It leaves FILE over, or it would take the 8899 of --port 8899 for it."""
    whole = ArgumentParser(
        prog="udea",
        usage="udea [FILE | course | mark FOLDER] [options]",
        description=DESCRIPTION,
        epilog=EPILOG,
        formatter_class=RawDescriptionHelpFormatter,
        argument_default=SUPPRESS,
        allow_abbrev=False,
        add_help=False,
    )
    add = whole.add_argument
    add("-h", "--help", action="store_true", help="Show this help.")
    add("--version", action="store_true", help="Show the version.")
    formats = joined((f".{kind}" for kind in FORMATS), last="or")
    about = f'Write a {formats} file. "-" prints the summary as CSV. May be repeated.'
    add("--save", action="append", metavar="OUT", help=about)

    add = whole.add_argument_group("columns").add_argument
    add("--inputs", **SEVERAL, metavar="COLUMN", help="What a unit uses.")
    add("--outputs", **SEVERAL, metavar="COLUMN", help="What a unit makes.")
    add("--fixed", **SEVERAL, metavar="COLUMN", help="Those of them that it cannot change.")

    add = whole.add_argument_group("uncertainty").add_argument
    about = "Each value may be off by this many widths: 5 is 5%% by default. The default is 0."
    add("--sigma", type=float, metavar="NUMBER", help=about)
    about = (
        '"percent" (the default), a number in the data\'s own units, "file" for the file\'s error '
        "bars, or COLUMN=WIDTH for each uncertain column, as in Beds=2 Cost=1%%."
    )
    add("--widths", **SEVERAL, metavar="WIDTH", help=about)
    add("--cap", type=float, metavar="NUMBER", help="The largest sigma that is plausible.")
    add("--focus", metavar="UNIT", help="The unit that the plot and the report are about.")

    add = whole.add_argument_group("model").add_argument
    for name, kind in get_type_hints(Spec).items():
        if name == "weight_ratios":
            about = "One more of A counts as LOW to HIGH more of B. An end may be none. Repeatable."
            add(flag(name), nargs=4, action="append", metavar=("A", "B", "LOW", "HIGH"), help=about)
        elif kind in MODEL_FLAGS:
            option, default = OPTIONS[name], getattr(Spec(), name)
            choices: Given = {"metavar": "|".join(option.choices)} if option.choices else {}
            about = f"{option.label}. {option.help}" + " Give 0.1 for 10%." * (name == "min_share")
            about += (
                "" if default is None else f" The default is {option.cell(default) or default}."
            )
            # A console or a pipe may have no Greek letters.
            about = about.replace("%", "%%").replace("σ", "sigma")
            add(flag(name), **MODEL_FLAGS[kind] | choices, help=about)

    add = whole.add_argument_group("reading the file").add_argument
    add("--sheet", metavar="NAME", help="The sheet of a workbook.")
    add("--cells", metavar="RANGE", help="Read only this range, such as B4:F29, header first.")
    add("--names", **SEVERAL, metavar="COLUMN", help="The columns that name the units.")
    add("--exclude", **SEVERAL, metavar="UNIT", help="Leave out these units.")
    add("--where", **SEVERAL, metavar="COLUMN=VALUE", help="Keep only the rows that match.")
    about = "Pair a column with its error, or with its ends as COLUMN=LOW,HIGH."
    add("--errors", **SEVERAL, metavar="COLUMN=ERROR", help=about)
    add("--decimal", metavar="MARK", help='The decimal mark: "." or ",".')
    add("--delimiter", metavar="CHARACTER", help='What separates the cells, such as ";" or tab.')
    add("--encoding", metavar="NAME", help="The text's encoding, such as cp1252.")
    for name, about in {
        "drop_incomplete": "Leave out the units that lack a number.",
        "drop_hidden": "Leave out a sheet's hidden rows.",
        "keep_totals": "Keep rows that are the total or the mean of the others.",
        "allow_negative": "Accept negative values.",
    }.items():
        add(flag(name), action="store_true", help=about)
    add("--transpose", action=BooleanOptionalAction, help="Whether the units run across.")
    about = "Where rows are longer than the header: whether it is the first column that has none."
    add("--row-names", action=BooleanOptionalAction, help=about)
    return whole


def _ratios(entries: list[list[str]]) -> dict[tuple[str, str], tuple[float | None, ...]]:
    try:
        ratios = {
            (a, b): tuple(None if end.lower() == "none" else float(end) for end in ends)
            for a, b, *ends in entries
        }
    except ValueError:
        raise DataError("Give --weight-ratios as in: --weight-ratios Doctors Nurses 2 5.") from None
    if len(ratios) < len(entries):
        raise DataError("--weight-ratios names one pair twice. Give both of its bounds at once.")
    return ratios


def as_arguments(parsed: Given) -> Given:
    """Return the parsed flags as checked keyword arguments."""
    given = dict(parsed)
    for name in given.keys() & {"sigma", "cap"}:
        amount(flag(name), given[name])
    if "widths" in given:
        given["widths"] = _widths(given["widths"])
    if "weight_ratios" in given:
        given["weight_ratios"] = _ratios(given["weight_ratios"])
    if "where" in given:
        given["where"] = {}
        for column, value in _pairs("where", parsed["where"], "Year=2022"):
            given["where"].setdefault(column, []).append(value)
    if "errors" in given:
        pairs = _pairs("errors", given["errors"], "Cost=Error")
        given["errors"] = {column: text.split(",") for column, text in pairs}
    if given.get("delimiter") in ("tab", r"\t"):
        given["delimiter"] = "\t"
    Spec.of(**among(given, OPTIONS))
    return given


def among(given: Given, names: Any) -> Given:
    return {name: value for name, value in given.items() if name in names}


def _pairs(option: str, texts: list[str], example: str) -> list[tuple[str, str]]:
    """Split each COLUMN=VALUE at its last "=", as a header such as "Beds (n=3)" may hold one."""
    for text in texts:
        if not text.rpartition("=")[0]:
            raise DataError(f"Give {flag(option)} by column, as in {example}, not {quoted(text)}.")
    return [text.rpartition("=")[::2] for text in texts]


def _widths(texts: list[str]) -> object:
    def number(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            raise DataError(
                f"--widths takes percent, file, a number or COLUMN=WIDTH, not {quoted(text)}. "
                "For errors of 5% in every column, use --sigma 5 alone."
            ) from None
        return amount("A width", value)

    if len(texts) == 1 and "=" not in texts[0]:
        return texts[0] if texts[0] in ("percent", "file") else number(texts[0])
    return {
        column: text if text.endswith("%") or text == "percent" else number(text)
        for column, text in _pairs("widths", texts, "Beds=2 Cost=1%")
    }


def _typed(option: str, value: Any) -> str:
    """Return an option as it is typed in a shell."""
    if isinstance(value, bool):
        return flag(option if value else f"no_{option}")
    if value is ...:
        return flag(option)
    if isinstance(value, Mapping):
        value = [f"{column}={each}" for column, each in value.items()]
    values = value if isinstance(value, list) else [value]
    return " ".join([flag(option), *(shell_word(str(each)) for each in values)])


def _instruction(cure: Cure) -> str:
    added = [_typed(*item) for item in cure.options.items() if item[1] is not None]
    dropped = [flag(option) for option, value in cure.options.items() if value is None]
    flags = joined(added) if ... in cure.options.values() else " ".join(added)
    return joined([f"use {flags}"] * bool(added) + [f"drop {name}" for name in dropped])


def in_flags(message: str | Exception) -> str:
    """Return a message as the terminal shows it: with flags for its cures, and no Python."""
    return Message(message).worded(_instruction)
