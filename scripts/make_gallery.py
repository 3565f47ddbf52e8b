"""Write docs/gallery.md and its pictures from the real widgets: python -m scripts.make_gallery"""

import io
import tempfile
from pathlib import Path

from PIL import Image

from tests.browser.actions import wait_until_drawn, wait_until_ready
from tests.browser.harness import jupyter

DOCS = Path(__file__).parents[1] / "docs"

SETUP = """import udea_widgets as udea

paper = udea.State("paper", sigma=0.4)
metals = udea.State("metals", sigma=4)
constant = udea.State(udea.Model(udea.load("metals"), rts="crs"), sigma=4)"""

VIEWS = {
    "League chart": ("IntervalPlot(metals, 600)", "Who is behind, and how surely?"),
    "Plane": ("FrontierPlot(paper)", "With one input and one output, how far is the frontier?"),
    "Slice": ("FrontierPlot(metals)", "With more columns, how far is one unit from the frontier?"),
    "Isoquant": ("FrontierPlot(constant)", "Under constant returns, who uses which mix of inputs?"),
    "Score curve": ("ScoreCurve(metals)", "Which scores are possible, and likely, as σ grows?"),
    "Ranking plot": ("RankingPlot(metals)", "Which low scores could a small error explain?"),
    "Slider": ("SigmaSlider(metals)", "How wrong may the data be?"),
    "Standings": ("Standings(metals)", "How many ratings could errors of this size overturn?"),
    "Sentence": ("Sentence(metals)", "What can be said of the focus unit?"),
    "Chance": ("Chance(metals)", "How often would random errors make it efficient?"),
    "Units table": ("UnitsTable(paper)", "What is each unit's score, σ* and stability?"),
    "League table": ("LeagueTable(paper)", "Over which ranks is each unit likely to range?"),
    "Facets table": ("FacetsTable(paper)", "Which piece of the frontier does it reach first?"),
    "Which figures matter": ("FiguresThatMatter(metals)", "Which figures should be checked?"),
    "Focus panel": ("FocusPanel(metals)", "Whom is it compared with, and what is its target?"),
    "Data panel": ("DataPanel(paper)", "How was the table read, and what is each column's role?"),
}
EXPLORE = 'udea.explore("schools", sigma=2)'
ENDING = "`udea.Status(state)` shows errors and progress, and is empty while there are none."

text = [
    "# Gallery",
    "Each view takes a `State`, and views of one state move together. `python -m "
    "scripts.make_gallery`\nwrites this page. [The explorer's page](explorer.md#bundled-data) "
    "credits the data.",
    f"```python\n{SETUP}\n```",
]


def add(title: str, question: str, call: str, screenshot: bytes) -> None:
    file = f"gallery/{title.lower().replace(' ', '-')}.png"
    picture = Image.open(io.BytesIO(screenshot))
    picture.convert("RGB").quantize(128).save(DOCS / file, optimize=True)
    question = question.replace("*", "\\*")
    text.extend([f"## {title}", f"{question} `{call}`", f"![{title}]({file})"])


(DOCS / "gallery").mkdir(exist_ok=True)
cells = [f"udea.{call}.add_class('view-{n}')" for n, (call, _) in enumerate(VIEWS.values())]
with tempfile.TemporaryDirectory() as folder, jupyter(Path(folder)) as session:
    with session.open(session.notebook(SETUP, EXPLORE), "voila") as page:
        wait_until_ready(page)
        page.wait_for_timeout(6000)  # for the simulations
        wait_until_drawn(page)
        add("Explorer", "What do the views say together?", EXPLORE, page.screenshot())
    with session.open(session.notebook(SETUP, *cells), "voila", height=6000, width=820) as page:
        wait_until_ready(page)
        page.wait_for_timeout(6000)
        for number, (title, (call, question)) in enumerate(VIEWS.items()):
            add(title, question, f"udea.{call}", page.locator(f".view-{number}").screenshot())
(DOCS / "gallery.md").write_text("\n\n".join([*text, ENDING]) + "\n", encoding="utf-8")
