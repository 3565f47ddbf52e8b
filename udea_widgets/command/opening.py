"""From a file and the flags to the arguments that open it in the explorer."""

from dataclasses import replace

from ..document.document import Document
from ..document.loader import PAGE, SAVE, load_document
from ..errors import warn
from ..options import Given
from ..reading.assignment import about_unused_bars
from ..reading.source import Source


def for_explorer(source: Source, given: Given) -> Given:
    """Return the arguments of `explore`. What it would refuse is raised now, in the terminal."""
    has_roles = given.keys() >= {"inputs", "outputs"}
    route = replace(PAGE, widths=SAVE.widths if has_roles else None, is_command=True)
    found = load_document(source, given, route)
    if not isinstance(found, Document):
        return given
    if found.draft is None:  # It is a saved workbook, to whose exclusions the flag has added.
        return given | ({"exclude": found.data.exclude} if "exclude" in given else {})
    for warning in [] if "widths" in given else about_unused_bars(found.draft):
        warn(warning)
    return {"widths": found.draft.widths} | given if has_roles else given
