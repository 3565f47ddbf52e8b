"""The scripts and style sheets that come with the package.

The server's settings run this file by itself, so it imports nothing from the package.
"""

import re
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).with_name("frontend")
IMPORT = re.compile(r'^import \{((?:\s*\w+\s*,)*\s*\w*\s*)\} from "\./(\w+)\.(m?js)";', re.M)
EXPORT = re.compile(r"^export (?=(?:const|class|function|async function) (\w+))", re.M)


@cache
def asset(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


def modules_that_export(name: str) -> list[str]:
    modules = sorted(FOLDER.glob("[!.]*.mjs"))
    return [each.stem for each in modules if name in EXPORT.findall(asset(each.name))]


def linked(*names: str) -> str:
    """Return some modules, and those that they import, as one script that needs no server.

    Each module runs once, in a scope of its own, and leaves its exports in ``modules.NAME``. It may
    have ``import { a, b } from "./other.mjs";``, and ``export`` before a constant, a class or a
    function. It may import from a plain script too, if that is joined in front of this one.
    """
    scripts: dict[str, str] = {}

    def add(name: str, importers: tuple[str, ...]) -> None:
        def imported(match: re.Match[str]) -> str:
            wanted, other, kind = match.groups()
            if kind == "js":
                return ""
            add(other, (*importers, name))
            return f"const {{{wanted}}} = modules.{other};"

        if name in importers:
            raise ValueError(f"{name}.mjs imports itself, by way of {importers[-1]}.mjs.")
        if name not in scripts:
            source = asset(f"{name}.mjs")
            body = EXPORT.sub("", IMPORT.sub(imported, source))
            if other := re.search(r"^(export|import)\b.*", body, re.M):
                raise ValueError(f"{name}.mjs has a form that cannot be linked: {other[0]}")
            body = f'"use strict";\n{body}\nreturn {{ {", ".join(EXPORT.findall(source))} }};'
            scripts[name] = f"modules.{name} = (() => {{\n{body}\n}})();\n"

    for name in names:
        add(name, ())
    return "const modules = {};\n" + "".join(scripts.values())
