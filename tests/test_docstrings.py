"""Shift-Tab is enough to use a public class, function or method."""

import inspect
import re

import pytest

import udea_widgets as udea
from udea_widgets import lessons
from udea_widgets.course.widgets.exercise import Exercise
from udea_widgets.widgets.explorer import Explorer


def public():
    """Yield what `__all__` names, and the methods of those classes and of the returned widgets."""
    named = {name: getattr(udea, name) for name in udea.__all__ if name != "__version__"}
    named |= {f"lessons.{name}": getattr(lessons, name) for name in lessons.__all__}
    yield from named.items()
    for name, owner in (named | {"Explorer": Explorer, "Exercise": Exercise}).items():
        for member, method in vars(owner).items() if inspect.isclass(owner) else ():
            overrides = any(hasattr(base, member) for base in owner.__bases__)
            if inspect.isfunction(method) and not member.startswith("_") and not overrides:
                yield f"{name}.{member}", method


PUBLIC = dict(public())


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_is_documented(name):
    thing = PUBLIC[name]
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(thing.__doc__), flags=re.M)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    assert ">>>" in sections.get("Examples", "")
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return
    signature = inspect.signature(thing)
    headings = " ".join(re.findall(r"^\S[^:\n]*", sections.get("Parameters", ""), flags=re.M))
    assert set(re.findall(r"\w+", headings)) == signature.parameters.keys() - {"self"}
    if not inspect.isclass(thing) and signature.return_annotation not in (None, "None"):
        assert "Returns" in sections
    assert not re.search(r"udea_widgets\.|pandas\.|collections\.abc|typing\.", str(signature))
