"""nbval checks each notebook's outputs against a fresh run. This checks the prose against those."""

import re
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
NUMBER = r"\d+(?:[./]\d+)?"


def printed(cell):
    texts = (out.get("text") or out.get("data", {}).get("text/plain", "") for out in cell.outputs)
    return " ".join(texts)


def is_among(quoted, text):
    top, _, bottom = quoted.partition("/")
    value = float(top) / float(bottom or 1)
    numbers = map(float, re.findall(r"\d+(?:\.\d+)?", text))
    return any(abs(value - number) <= (5e-5 if bottom else 0) for number in numbers)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_numbers_in_the_prose_are_computed(path):
    """A bold number is a result of the code cell before it. Any other is somewhere in the code."""
    cells = nbformat.read(path, 4).cells
    code, results = " ".join(cell.source for cell in cells if cell.cell_type == "code"), ""
    for cell in cells:
        if cell.cell_type == "code":
            results = printed(cell)
            continue
        for quoted in re.findall(rf"\*\*({NUMBER})\*\*", cell.source):
            assert is_among(quoted, results), quoted
        plain = re.sub(rf"\*\*{NUMBER}\*\*|\]\(.*?\)", "", cell.source)
        for quoted in re.findall(r"\b\d+[./]?\d+\b", plain):
            assert is_among(quoted, code), quoted


@pytest.mark.parametrize(
    "path", [*NOTEBOOKS, *ROOT.glob("*.md"), *ROOT.glob("docs/*.md")], ids=lambda path: path.name
)
def test_links_lead_somewhere(path):
    links = re.findall(r"\]\(([^)#:]+)(?:#[\w-]+)?\)", path.read_text(encoding="utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_a_page_links_only_to_the_pages_beside_it(path):
    """The server gives a page no other file, and `udea course` copies no other."""
    links = re.findall(r"\]\(([^)#:]+)(?:#[\w-]+)?\)", path.read_text(encoding="utf-8"))
    assert set(links) <= {page.name for page in NOTEBOOKS}
