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
from typing import Any

from ..data.options import DataOptions
from ..document.view import ViewSettings
from ..errors import DataError, Message, SuggestedFix, check_nonnegative, joined, quoted
from ..export.files import FORMATS
from ..model.spec import Spec
from ..options import Given, Option, Options
from ..reading.options import ReadOptions
from .console import shell_word

GROUPS: dict[str, type[Options]] = {
    "the data": DataOptions,
    "the view": ViewSettings,
    "the model": Spec,
    "reading the file": ReadOptions,
}

DESCRIPTION = """\
Data Envelopment Analysis under uncertainty.

  udea                      open the explorer
  udea FILE                 open it on a CSV file or a workbook
  udea FILE FILE            join files that have different columns for the same units
  udea FILE ... --save OUT  write the results, with no browser and no Jupyter
  udea course               copy the tutorials to ./udea-course, and open them
  udea mark FOLDER          mark the worksheets there, into a workbook and a one-page report"""

EPILOG = """\
example:
  udea wards.xlsx --inputs Nurses Beds --outputs Visits --sigma 5 --save results.xlsx

A column is given by its name, or by its position from 1, as in --inputs 2 3.
Without --save, other options, such as --port=8899 or --no-browser, go to Jupyter.
Ctrl-C stops it."""


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def parser() -> ArgumentParser:
    """Return the parser. It leaves FILE over, or it would take the 8899 of --port 8899 for it."""
    whole = ArgumentParser(
        prog="udea",
        usage="udea [FILE ... | course | mark FOLDER] [options]",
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

    added = set()
    for title, options in GROUPS.items():
        group = whole.add_argument_group(title)
        for name, declared in options.declared().items():
            if declared.flag is not None and name not in added:
                group.add_argument(flag(name), help=_help(name, declared), **_form(declared))
                added.add(name)
    return whole


def _form(declared: Option) -> dict[str, Any]:
    """Return how argparse takes the values of a flag."""
    words = str(declared.flag).split()
    if not words:
        return {"action": "store_true" if declared.default is False else BooleanOptionalAction}
    if words[1:]:
        return {"nargs": len(words), "action": "append", "metavar": tuple(words)}
    if words[0].endswith("..."):
        return {"nargs": "+", "action": "extend", "metavar": words[0].removesuffix("...")}
    return {"metavar": words[0], "type": float if words[0] == "NUMBER" else str}


def _help(name: str, declared: Option) -> str:
    about = declared.help + {
        "min_share": " Give 0.1 for 10%.",
        "weight_ratios": " One more of A counts as LOW to HIGH more of B. An end may be none.",
    }.get(name, "")
    if name in Spec.always_named and declared.cell:
        about += f" The default is {declared.cell(declared.default)}."
    return about.replace("%", "%%").replace("σ", "sigma")  # A console may have no Greek letters.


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
        check_nonnegative(flag(name), given[name])
    if "widths" in given:
        given["widths"] = _widths(given["widths"])
    if "weight_ratios" in given:
        given["weight_ratios"] = _ratios(given["weight_ratios"])
    if "where" in given:
        given["where"] = {}
        for column, value in _pairs("where", parsed["where"], "Year=2022"):
            given["where"].setdefault(column, []).append(value)
    if "errors" in given:
        pairs = _once_each("errors", given["errors"], "Cost=Error")
        given["errors"] = {column: text.split(",") for column, text in pairs.items()}
    if given.get("delimiter") in ("tab", r"\t"):
        given["delimiter"] = "\t"
    Spec(**Spec.among(given))
    return given


def _pairs(option: str, texts: list[str], example: str) -> list[tuple[str, str]]:
    """Split each COLUMN=VALUE at its last "=", as a header such as "Beds (n=3)" may hold one."""
    for text in texts:
        if not text.rpartition("=")[0]:
            raise DataError(f"Give {flag(option)} by column, as in {example}, not {quoted(text)}.")
    return [text.rpartition("=")[::2] for text in texts]


def _once_each(option: str, texts: list[str], example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for column, text in _pairs(option, texts, example):
        if found.setdefault(column, text) != text:
            raise DataError(f"{flag(option)} names {quoted(column)} twice. Keep one.")
    return found


def _widths(texts: list[str]) -> object:
    def number(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            raise DataError(
                f"--widths takes percent, file, a number or COLUMN=WIDTH, not {quoted(text)}. "
                "For errors of 5% in every column, use --sigma 5 alone."
            ) from None
        return check_nonnegative("A width", value)

    if len(texts) == 1 and "=" not in texts[0]:
        return texts[0] if texts[0] in ("percent", "file") else number(texts[0])
    return {
        column: text if text.endswith("%") or text == "percent" else number(text)
        for column, text in _once_each("widths", texts, "Beds=2 Cost=1%").items()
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


def _instruction(cure: SuggestedFix) -> str:
    added = [_typed(*item) for item in cure.options.items() if item[1] is not None]
    dropped = [flag(option) for option, value in cure.options.items() if value is None]
    flags = joined(added) if ... in cure.options.values() else " ".join(added)
    return joined([f"use {flags}"] * bool(added) + [f"drop {name}" for name in dropped])


def in_flags(message: str | Exception) -> str:
    """Return a message as the terminal shows it: with flags for its cures, and no Python."""
    return Message(message).worded(_instruction)
