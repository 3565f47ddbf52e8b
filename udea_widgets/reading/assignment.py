"""A new draft's roles and widths: those that are given, stated by the headers, or guessed."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import replace

from ..data.checks import as_list
from ..data.options import ATTRIBUTES, DataOptions
from ..data.widths import Widths, check_columns, is_from_file, own_copy
from ..errors import DataError, Message, SuggestedFix, listed, quoted
from ..options import Given
from .columns.header_text import UNWANTED, folded, mark_in_words
from .columns.roles import guess_roles, header_roles
from .draft import UNWANTED_OUTPUT, Draft

NAME_THE_ROLES = SuggestedFix(inputs=..., outputs=...)


def with_guessed_roles(draft: Draft, given: Given) -> Draft:
    """Return the draft with the options that are `given`, and a guess at the other roles."""
    inputs, outputs = (as_list(given.get(role)) for role in ("inputs", "outputs"))
    widths = given.get("widths")
    draft = _with_widths(
        draft, _default_widths(draft, inputs, outputs) if widths is None else widths
    )
    stated = header_roles(draft.table, draft.bars)
    fixed, is_guess = [name for name in stated.fixed if name in draft.table.marks], False
    if not (inputs and outputs):
        others = [given.get(name) for name in ATTRIBUTES] + as_list(given.get("unwanted"))
        taken = [draft.measure_named(c) for c in inputs + outputs + others if c is not None]
        guess = guess_roles(draft.table, draft.bars)
        free_inputs = [name for name in guess.inputs if name not in taken]
        free_outputs = [name for name in guess.outputs if name not in taken]
        new_outputs = [] if outputs else free_outputs or free_inputs[-1:]
        candidates = [] if inputs else free_inputs or free_outputs
        new_inputs = [name for name in candidates if name not in new_outputs]
        inputs, outputs, fixed = [*inputs, *new_inputs], [*outputs, *new_outputs], guess.fixed
        is_guess = not (inputs and outputs and stated.states(new_inputs, new_outputs))
    draft = _with_roles(draft, given | {"inputs": inputs, "outputs": outputs}, fixed)
    return replace(draft, roles=draft.in_table_order(draft.roles), is_guess=is_guess)


def with_stated_roles(draft: Draft, given: Given, default: Widths) -> tuple[Draft, list[str]]:
    """Return the draft with the roles that are given or that its headers state, and any warnings.

    `default` is the widths if none are given.
    """
    draft = _with_widths(draft, given.get("widths", "file" if draft.options.errors else default))
    table, stated = draft.table, header_roles(draft.table, draft.bars)
    takes_stated = not given.keys() >= {"inputs", "outputs"}
    inputs, outputs = (as_list(given.get(r, getattr(stated, r))) for r in ("inputs", "outputs"))
    if not (inputs and outputs):
        raise DataError(Message(NAME_THE_ROLES, f". The columns are {listed(table.columns)}."))
    # A word in a header does not fix a column that the caller has given its role.
    fixed = [name for name in stated.fixed if takes_stated or name in table.marks]
    draft = _with_roles(draft, given | {"inputs": inputs, "outputs": outputs}, fixed)
    for name, count in Counter(map(draft.measure_named, inputs + outputs)).most_common(1):
        if count > 1:
            raise DataError(f"{quoted(name)} is listed twice. Name each column once.")
    check_columns(draft.widths, [*map(draft.label, draft.roles)])
    warnings: list[str] = []
    if takes_stated:
        left = [name for name in table.columns if draft.column_role(name) == "unused"]
        taken = f"By the headers, the inputs are {listed(inputs)}, "
        taken += f"and the outputs are {listed(outputs)}. "
        unused = f"Left unused: {listed(left)}. " if left else ""
        warnings.append(Message(taken, unused, NAME_THE_ROLES, " to be sure."))
    return draft, warnings


def roles_are_needed(guess: Draft) -> DataError:
    """Return the error for a caller that takes no guess, with that guess as its suggested fix."""
    cause = (
        "The file does not say which columns are inputs and which are outputs. Its columns are "
        f"{listed(guess.table.columns)}. "
    )
    roles = {name: columns for name, columns in guess.chosen_columns.items() if columns}
    if not roles.keys() >= {"inputs", "outputs"}:
        return DataError(Message(cause, NAME_THE_ROLES, "."))
    bars = {"widths": "file"} if is_from_file(guess.widths) else {}
    return DataError(Message(cause, "If this guess is right, ", SuggestedFix(**roles, **bars)))


def _default_widths(draft: Draft, inputs: list[Hashable], outputs: list[Hashable]) -> str:
    """Take the file's bars, unless all the roles are given and can be read without them."""
    named, offered = set(map(folded, inputs + outputs)), draft.offered_bars
    is_needed = any(
        folded(name) in named and not (bars.value and bars.columns[1:])
        for name, bars in offered.items()
    )
    lacks_roles = not (inputs and outputs) or bool(draft.options.errors)
    return "file" if offered and (is_needed or lacks_roles) else "percent"


def _with_widths(draft: Draft, widths: Widths) -> Draft:
    is_stated = is_from_file(widths)
    reads_bars = is_stated or bool(draft.options.errors)
    return replace(draft, widths=widths if is_stated else own_copy(widths), reads_bars=reads_bars)


def _with_roles(draft: Draft, given: Given, stated_fixed: list[str]) -> Draft:
    """Give each named column its role, under the user's own spelling of its name."""
    options = DataOptions(**{name: value for name, value in given.items() if name != "widths"})
    roles: dict[str, str] = {}
    labels = dict(draft.labels)
    for role, names in (
        ("input", options.inputs),
        ("output", options.outputs),
        (UNWANTED_OUTPUT, options.unwanted),
        *((name, [column]) for name, column in options.attribute_columns.items()),
    ):
        for name in names:
            column = draft.measure_named(name)
            if roles.setdefault(column, role) != role and role != UNWANTED_OUTPUT:
                both = "an input and an output" if role == "output" else f"a measure and the {role}"
                raise DataError(f"{quoted(name)} is both {both}. Give it one role.")
            is_marked = UNWANTED in (draft.table.marks.get(column), mark_in_words(column))
            roles[column] = UNWANTED_OUTPUT if role == "input" and is_marked else role
            labels[column] = name
    for name in options.fixed if "fixed" in given else set(stated_fixed) & roles.keys():
        column = draft.measure_named(name)
        if roles.get(column) in (None, *ATTRIBUTES):
            raise DataError(f"{quoted(name)} is fixed, but is neither an input nor an output.")
        roles[column] = "fixed output" if roles[column].endswith("output") else "fixed input"
    draft = replace(
        draft, labels=labels, roles=roles, cap=options.cap, verified=tuple(options.verified)
    )
    if not isinstance(draft.widths, Mapping):
        return draft
    widths = {draft.label(draft.measure_named(name)): each for name, each in draft.widths.items()}
    if len(widths) < len(draft.widths):
        raise DataError(f"The widths name one column twice, among {listed(draft.widths)}.")
    return replace(draft, widths=widths)


def about_unused_bars(draft: Draft) -> list[str]:
    """Return a warning if the file has error bars for a column in use, and they are not read."""
    paired = {name: bars.columns for name, bars in draft.offered_bars.items() if bars.columns[1:]}
    unused = [name for name, columns in paired.items() if draft.roles.keys() & columns]
    if draft.reads_bars or not unused:
        return []
    cause = f"The file has error bars for {listed(unused)}, and they are not used. To use them, "
    return [Message(cause, SuggestedFix(widths="file"), ".")]
