"""The labels of the explorer's controls, and suggested fixes worded in terms of those controls."""

from collections.abc import Mapping
from typing import Any

from ...errors import Message, SuggestedFix, joined
from ...model.spec import OPTIONS
from ...reading.options import READ_OPTIONS

READING_LABELS = {name: option.label for name, option in READ_OPTIONS.items()} | {
    "where": "Period",
    "allow_negative": "Allow negative values",
    "widths": "Use the file's error bars",
    "exclude": "Put back every unit",
    "verified": "It is right",
}
MODEL_LABELS = {name: option.label for name, option in OPTIONS.items()}
CHOICES: dict[str, dict[Any, str]] = {
    **{name: dict(option.choices or {}) for name, option in (READ_OPTIONS | OPTIONS).items()},
    "widths": {"percent": "1% of each value", 1.0: "The same amount for all"},
}
SET_BY_ROLE = {
    **dict.fromkeys(["inputs", "outputs", "fixed", "names"], "check each column's role"),
    "errors": "choose “error of …” as a column's role",
    "cells": "click a row's number on the Data tab",
}


def _control(option: str, value: Any) -> tuple[str, str]:
    """Return the label of an option's control, and the entry to choose if it is a dropdown."""
    if option == "widths" and value != "file":
        return "Widths", CHOICES[option].get(value, "")
    label = (READING_LABELS | MODEL_LABELS).get(option, option.replace("_", " ").capitalize())
    if isinstance(value, Mapping):
        return label, joined(value.values())
    is_entry = isinstance(value, str) and option != "widths"
    return label, CHOICES.get(option, {}).get(value, value if is_entry else "")


def _instruction(option: str, value: Any) -> str:
    if option in SET_BY_ROLE:
        return SET_BY_ROLE[option]
    if option == "exclude" and value is ...:
        return SET_BY_ROLE["cells"]
    label, entry = _control(option, value)
    if entry:
        return f"choose “{entry}” under “{label}”"
    verb = {True: "tick", "file": "tick", False: "untick"}.get(value, "set")
    return f"{'press' if option in ('drop_incomplete', 'exclude') else verb} “{label}”"


def _on_screen(fix: SuggestedFix) -> str:
    steps = joined(dict.fromkeys(_instruction(*item) for item in fix.options.items()))
    is_in_panel = fix.options.keys() & MODEL_LABELS.keys()
    return f"{steps} in the panel that the “Model” button opens" if is_in_panel else steps


def in_controls(message: str | Exception) -> str:
    """Return a message as the screen shows it: with no Python."""
    return Message(message).worded(_on_screen)


def in_export(note: str) -> str:
    """Return a note on reading for the report and the workbook, which have no controls."""
    return Message(note).worded(lambda fix: f"open the original file and {_on_screen(fix)}")


def button_label(fix: SuggestedFix) -> str:
    """Return the label of a button that applies a fix, or "" if the user must choose a value."""
    if ... in fix.options.values() or fix.options.keys() & SET_BY_ROLE.keys():
        return ""
    controls = (_control(*item) for item in fix.options.items())
    return ", ".join(f"{label} → {entry}" if entry else label for label, entry in controls)
