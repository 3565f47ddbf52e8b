"""ES modules, linked into one script."""

import shutil
import subprocess

import pytest

from udea_widgets import assets


@pytest.fixture
def link(monkeypatch):
    def link(**sources):
        monkeypatch.setattr(assets, "asset", lambda name: sources[name.removesuffix(".mjs")])
        return assets.linked(*sources)

    return link


@pytest.mark.skipif(not shutil.which("node"), reason="It runs the script in Node.")
def test_each_module_runs_once_in_its_own_scope_after_those_that_it_imports(link):
    script = link(
        top='import {\n  twice,\n  Box,\n} from "./middle.mjs";\nimport { old } from "./live.js";\n'
        'const own = "top";\nconsole.log(own, twice(old), Box.name);',
        middle='import { two } from "./base.mjs";\nexport class Box {}\n'
        "export function twice(x) { return two * x; }",
        base='const own = "base";\nexport const two = 2;\nconsole.log(own);',
    )
    run = subprocess.run(["node"], input=f"const old = 21;{script}", capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("base\ntop 42 Box\n", "")


@pytest.mark.parametrize(
    "line",
    [
        "export default 1;",
        "export let count = 0;",
        'import * as base from "./base.mjs";',
        'import { two as b } from "./base.mjs";',
        'import { sharedSigmaOf as b } from "./live.js";',
        'import { top } from "./top.mjs";',
    ],
)
def test_what_cannot_be_linked_is_refused_by_name(link, line):
    with pytest.raises(ValueError, match=r"top\.mjs"):
        link(top=line, base="export const two = 2;")
