// Shows a scene's layers in bqplot's marks.
//
// bqplot restyles a whole mark whenever its data change, which is too slow for every frame. So in
// motion its elements are moved directly, and it is given the data once they have stopped moving.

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

class MarkUpdater {
  views = [];
  layer = null;
  settleTimer = null;

  constructor(model) {
    this.model = model;
  }

  show(layer, kind, isMoving) {
    this.findViews();
    const old = this.layer;
    const isSame = (key) => same(old[key] ?? [], layer[key] ?? []);
    if (isMoving && old && ["x", "y", "texts", "shown"].every(isSame)) return;
    this.layer = layer;
    clearTimeout(this.settleTimer);
    const isMoved = this.views.length && this.views.every((view) => this.move(view, kind));
    if (isMoving && isMoved) this.settleTimer = setTimeout(() => this.updateModel(kind), SETTLE_MS);
    else this.updateModel(kind);
  }

  move(view, kind) {
    const { x, y } = view.scales ?? {};
    const scale = (across, up) => [x.scale(across), y.scale(up)];
    return Boolean(x && y) && paintLayer(view.el, this.layer, kind, scale);
  }

  updateModel(kind) {
    update(this.model, traitsOf(this.layer, kind));
  }

  async findViews() {
    this.views = await Promise.all(Object.values(this.model.views ?? {}));
  }
}
