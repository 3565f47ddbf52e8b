// Moves the SVG elements of one layer. They are bqplot's in a widget, and svg.py's in the report:
// a line is one path.line, and each point or text is an .object_grp with one child.

// `scale` takes a place in the plot to pixels. Return whether the layer's elements were all there.
function paintLayer(element, layer, kind, scale) {
  const pixels = (i) => scale(layer.x[i], layer.y[i]).map((pixel) => Math.round(100 * Math.max(-1e7, Math.min(pixel, 1e7))) / 100);
  if (kind === "points" || kind === "text") return paintPoints(element, layer, pixels, kind === "text");
  return paintLine(element, layer, pixels);
}

function paintLine(element, { x }, pixels) {
  const path = element.querySelector("path.line");
  if (!path) return !x.length;
  let text = "";
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(x[i])) continue;
    const [starts, ends] = [x[i - 1], x[i + 1]].map((other) => Number.isNaN(other ?? NaN));
    text += `${starts ? "M" : "L"}${pixels(i)}${starts && ends ? "Z" : ""}`;
  }
  path.setAttribute("d", text);
  return true;
}

function paintPoints(element, { x, texts, shown }, pixels, hasText) {
  const groups = element.querySelectorAll(".object_grp");
  if (groups.length !== x.length) return false;
  groups.forEach((group, i) => {
    const [child, isShown] = [group.firstChild, !shown || shown[i]];
    if (isShown) group.setAttribute("transform", `translate(${pixels(i)})`);
    if (hasText && child.textContent !== texts[i]) child.textContent = texts[i];
    if (!hasText && child.style.opacity !== `${+isShown}`) child.style.opacity = +isShown;
  });
  return true;
}
