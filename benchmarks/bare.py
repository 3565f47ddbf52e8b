"""A bare bqplot figure whose marks a script in the page moves, to set the explorer against."""

import anywidget
import bqplot as bq
import ipywidgets as w
import numpy as np
import traitlets as tl


class Mover(anywidget.AnyWidget):
    _esm = """
    export default { async render({ model, el }) {
      const find = (id) => model.widget_manager.get_model(id);
      const marks = await Promise.all(model.get("ids").map(find));
      const starts = marks.map((mark) => mark.get("x"));
      el.innerHTML = '<button class="udea-play">Play</button>';
      el.firstChild.onclick = () => {
        const began = performance.now();
        const step = () => {
          const share = (performance.now() - began) / 3500;
          marks.forEach((mark, i) => mark.set_state({ x: starts[i].map((x) => x + 0.1 * share) }));
          if (share < 1) requestAnimationFrame(step);
        };
        step();
      };
    } };"""
    ids = tl.List().tag(sync=True)


def figure(points: int, dots: int) -> w.Widget:
    rng = np.random.default_rng(0)
    scales = {side: bq.LinearScale(min=0, max=1.1) for side in "xy"}
    x, y = np.stack([rng.random((2, dots)), np.full((2, dots), np.nan)], 2).reshape(2, -1)[:, :-1]
    marks = [
        bq.Lines(x=x, y=y, scales=scales, stroke_width=4),
        bq.Scatter(x=rng.random(points), y=rng.random(points), scales=scales),
    ]
    axes = [bq.Axis(scale=scales["x"]), bq.Axis(scale=scales["y"], side="left")]
    plot = bq.Figure(marks=marks, axes=axes).add_class("udea-frontier")
    round_ends = w.HTML("<style>path.line { stroke-linecap: round }</style>")
    return w.VBox([Mover(ids=[mark.model_id for mark in marks]), plot, round_ends])
