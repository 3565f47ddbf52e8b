// Shows a scene's layers in bqplot's marks.
//
// bqplot restyles a whole mark whenever its data change, which is too slow for every frame. So in
// motion its elements are moved directly, and it is given the data once they have come to rest.

const SETTLE_MS = 150;

function same(old, wanted) {
  if (typeof wanted === "string") return old === wanted;
  return old?.length === wanted.length && wanted.every((value, i) => Object.is(value, old[i]));
}

// Set a widget's traits as if the kernel had, so that they are not sent back to it.
function update(widget, traits) {
  const changes = Object.entries(traits).filter(([name, value]) => !same(widget.get(name), value));
  if (changes.length) widget.set_state(Object.fromEntries(changes));
}

function traitsOf({ x, y, texts, shown }, kind) {
  const places = { x: Float64Array.from(x), y: Float64Array.from(y) };
  if (kind === "text") return { ...places, text: texts };
  if (kind !== "points") return places;
  return { ...places, names: texts, opacities: Float64Array.from(shown?.length ? shown : [1]) };
}

// Each of these two says whether the view had the elements that the layer needs.
function moveLine(view, { x, y }, pixels) {
  const path = view.el.querySelector("path.line");
  if (!path) return !x.length;
  let text = "";
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(x[i])) continue;
    const place = pixels(x[i], y[i]);
    const [starts, ends] = [x[i - 1], x[i + 1]].map((other) => Number.isNaN(other ?? NaN));
    text += `${starts ? "M" : "L"}${place}${starts && ends ? "Z" : ""}`;
  }
  path.setAttribute("d", text);
  return true;
}

function movePoints(view, { x, y, texts, shown }, pixels, hasText) {
  const groups = view.el.querySelectorAll(".object_grp");
  if (groups.length !== x.length) return false;
  groups.forEach((group, i) => {
    const element = group.firstChild;
    const isShown = !shown || shown[i];
    if (isShown) group.setAttribute("transform", `translate(${pixels(x[i], y[i])})`);
    if (hasText && element.textContent !== texts[i]) element.textContent = texts[i];
    if (!hasText && element.style.opacity !== `${+isShown}`) element.style.opacity = +isShown;
  });
  return true;
}

class MarkUpdater {
  views = [];
  layer = null;
  resting = null;

  constructor(model) {
    this.model = model;
  }

  show(layer, kind, isMoving) {
    this.findViews();
    const old = this.layer;
    const isSame = (key) => same(old[key] ?? [], layer[key] ?? []);
    if (isMoving && old && ["x", "y", "texts", "shown"].every(isSame)) return;
    this.layer = layer;
    clearTimeout(this.resting);
    const isMoved = this.views.length && this.views.every((view) => this.move(view, kind));
    if (isMoving && isMoved) this.resting = setTimeout(() => this.updateModel(kind), SETTLE_MS);
    else this.updateModel(kind);
  }

  move(view, kind) {
    const { x, y } = view.scales ?? {};
    if (!x || !y) return false;
    const rounded = (pixel) => Math.round(100 * pixel) / 100;
    const pixels = (across, up) => `${rounded(x.scale(across))},${rounded(y.scale(up))}`;
    const isLine = kind !== "points" && kind !== "text";
    return (isLine ? moveLine : movePoints)(view, this.layer, pixels, kind === "text");
  }

  updateModel(kind) {
    update(this.model, traitsOf(this.layer, kind));
  }

  async findViews() {
    this.views = await Promise.all(Object.values(this.model.views ?? {}));
  }
}
