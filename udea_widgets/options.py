"""Options that are declared once, each with its default, its check, its words and its flag.

There are four groups: `ReadOptions`, `DataOptions`, the model's `Spec` and `ViewSettings`. The
loader, the command, the state, the workbook and copied code follow their fields.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from numbers import Real
from typing import Any, ClassVar, Self

from .errors import check_bool, one_of, unknown

Given = dict[str, Any]
"""Options by name: only those that the user gave."""


@dataclass(frozen=True)
class Option:
    """How one field is checked and put in words.

    `flag` is what the command's help shows after the flag's name. It is "" for a switch, ends in
    "..." if the flag takes several values, and is None if the command has no such flag.
    """

    default: Any
    label: str  # of its control, and of its row on the Settings sheet
    help: str = ""
    check: Callable[[Any], Any] | None = None  # returns a value that the caller does not share
    flag: str | None = None
    choices: Mapping[Any, str] | None = None  # the label of each value, for a dropdown
    cell: Callable[[Any], object] | None = None  # its value on the Settings sheet, or "" for no row
    phrase: Callable[[Any], str] = str  # its part, if any, of a line that names the options
    is_attribute: bool = False  # whether it names a column that describes each unit

    def checked(self, name: str, value: Any) -> Any:
        """Return the value in its plain form. With no `check`, it is a choice or a switch."""
        if value is None and self.default is None:
            return None
        if self.check:
            return self.check(value)
        if self.choices and not self.choices.keys() <= {True, False}:
            return one_of(name, value, list(self.choices))
        is_zero_or_one = value is None or (isinstance(value, Real) and value in (0, 1))
        return bool(value) if is_zero_or_one else check_bool(name, value)


def option(default: Any, label: str, help: str = "", **about: Any) -> Any:
    """Declare a field of an `Options` class."""
    return shared(Option(default, label, help, **about))


def shared(declared: Option) -> Any:
    """Declare a field that another group has too."""
    return field(default=declared.default, metadata={"option": declared})


def on_or_off(value: bool) -> str:
    return "on" if value else "off"


@dataclass(frozen=True, eq=False)
class Options:
    """A group of options. Each is checked when the group is made."""

    noun: ClassVar[str] = "option"
    always_named: ClassVar[tuple[str, ...]] = ()
    """Any other option is written out only where it differs from its default."""

    def __post_init__(self) -> None:
        for name, declared in self.declared().items():
            object.__setattr__(self, name, declared.checked(name, getattr(self, name)))

    @classmethod
    @cache
    def declared(cls) -> dict[str, Option]:
        return {each.name: each.metadata["option"] for each in fields(cls) if each.metadata}

    @classmethod
    def among(cls, given: Mapping[str, Any]) -> Given:
        """Return those of some options that belong to this group."""
        return {name: value for name, value in given.items() if name in cls.declared()}

    @classmethod
    def check_names(cls, given: Mapping[str, Any], *others: str) -> None:
        for name in given.keys() - {*cls.declared(), *others}:
            raise unknown(cls.noun, name, [*cls.declared(), *others])

    def changed(self, **changes: Any) -> Self:
        self.check_names(changes)
        return replace(self, **changes)

    def as_dict(self) -> Given:
        return {name: getattr(self, name) for name in self.declared()}

    def arguments(self) -> Given:
        """Return the keyword arguments that a program would write for these options."""

        def is_default(name: str, declared: Option) -> bool:
            default, value = declared.checked(name, declared.default), getattr(self, name)
            return type(value) is type(default) and bool(value == default)

        return {
            name: getattr(self, name)
            for name, declared in self.declared().items()
            if name in self.always_named or not is_default(name, declared)
        }

    def settings(self) -> dict[str, object]:
        """Return the options' rows in the settings of a workbook or a report."""
        named = ((self.declared()[name], value) for name, value in self.arguments().items())
        return {each.label: each.cell(value) for each, value in named if each.cell}
