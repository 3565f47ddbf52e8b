"""From the slider's move to the painted frame in which the marks have moved, in Chromium."""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from tests.browser.harness import find_chromium, jupyter

from .report import ROOT, Rows, duration, table, times, verdict

BARE = """
import bqplot as bq, ipywidgets as w, numpy as np
x = np.arange(6.0)
scales = {side: bq.LinearScale(min=0, max=10) for side in "xy"}
marks, slider = bq.Scatter(x=x, y=x, scales=scales), w.FloatSlider(max=4)
slider.observe(lambda change: setattr(marks, "x", x + change["new"]), "value")
axes = [bq.Axis(scale=scales["x"]), bq.Axis(scale=scales["y"], side="left")]
w.VBox([slider, bq.Figure(marks=[marks], axes=axes).add_class("udea-frontier")])
"""
EXPLORE = """
import sys; sys.path.append({root!r})
import udea_widgets as udea
from benchmarks.cases import dataset, standard
udea.explore(dataset(standard({units})))
"""

# Each mark's time is that of the first frame painted after its first change.
STEP = """async () => {
  const seen = new Map(), start = performance.now();
  const observer = new MutationObserver(changes => {
    const fresh = changes.map(change => change.target)
      .filter(mark => mark.matches(".object_grp, path.line") && !seen.has(mark));
    fresh.forEach(mark => seen.set(mark, Infinity));
    if (fresh.length) requestAnimationFrame(() => setTimeout(() =>
      fresh.forEach(mark => seen.set(mark, performance.now() - start))));
  });
  observer.observe(document.querySelector(".udea-frontier svg.svg-figure"),
                   {subtree: true, attributeFilter: ["transform", "d"]});
  document.querySelector(".noUi-handle")
    .dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowRight", bubbles: true}));
  await new Promise(done => setTimeout(done, 1200));
  observer.disconnect();
  const leads = mark => mark.matches(".object_grp") || mark.style.strokeWidth === "2.5";
  const last = marks => Math.max(...marks.map(mark => seen.get(mark))) / 1000;
  return [last([...seen.keys()].filter(leads)), last([...seen.keys()])];
}"""


def _measure(session: Any, code: str) -> tuple[float, float]:
    with session.open(session.notebook(code), height=1000) as page:
        page.wait_for_selector(".udea-frontier .object_grp", state="attached")
        page.wait_for_timeout(3000)
        steps = [page.evaluate(STEP) for _ in range(18)][3:]
    if not all(0 < seconds < 60 for step in steps for seconds in step):
        sys.exit("The marks did not follow the slider.")
    leading, every = map(statistics.median, zip(*steps, strict=True))
    return leading, every


def latency() -> None:
    if not find_chromium():
        sys.exit("This part needs Chromium on the PATH.")

    def rows(session: Any) -> Rows:
        bare, _ = _measure(session, BARE)
        yield "a bare scatter of 6 points", duration(bare), "", "", ""
        for units in (70, 1000, 10_000):
            leading, every = _measure(session, EXPLORE.format(root=str(ROOT), units=units))
            ratio = times(leading / bare), verdict("3 ×", leading <= 3 * bare)
            yield f"the explorer, {units:,} units", duration(leading), *ratio, duration(every)

    with tempfile.TemporaryDirectory() as folder, jupyter(Path(folder)) as session:
        head = ["on screen", "focus unit and frontier", "of the bare", "target", "every mark"]
        table("From the slider to the marks, in Chromium", head, rows(session))
