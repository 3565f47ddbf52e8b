"""The scripts and style sheets that come with the package."""

from functools import cache
from importlib.resources import files


@cache
def asset(name: str) -> str:
    return (files("udea_widgets") / "frontend" / name).read_text(encoding="utf-8")
