// Ties player.js and marks.js, which stand before this in one script, to the widgets of a page.

// Each widget loads its own copy of this script, so what they share is kept on the page.
const page = (globalThis.udeaPage ??= { id: Math.random().toString(36).slice(2), clocks: new Map() });

function clockOf(model) {
  const id = model.get("clock");
  if (!page.clocks.has(id)) page.clocks.set(id, Object.assign(new Clock(), { movesSeen: -1 }));
  return page.clocks.get(id);
}

// Return the scene for the clock's σ. Until the film has come, it is that of the kernel's σ.
function present(model, clock) {
  const [backdrop, film, cue] = ["backdrop", "film", "cue"].map((name) => model.get(name));
  if (cue?.frame && (!film || cue.sigma === clock.sigma)) return sceneAt(backdrop, cue.frame, cue.sigma);
  return film && sceneAt(backdrop, film, clock.sigma);
}

export default () => {
  const views = new Set();
  let redraw = () => {};

  async function initialize({ model }) {
    const manager = model.widget_manager;
    if (!manager?.get_model) return undefined;
    const clock = clockOf(model);
    const find = (ids) => Promise.all(ids.map((id) => manager.get_model(id)));
    const targets = model.get("targets");
    const marks = (await find(Object.values(targets.marks))).map((mark) => new Mark(mark));
    const texts = await find(Object.values(targets.words).map(([id]) => id));

    let drawn = null;
    redraw = () => {
      const scene = !model.get("paused") && present(model, clock);
      if (!scene) return;
      const backdrop = model.get("backdrop");
      const isMoving = backdrop === drawn;
      drawn = backdrop;
      Object.keys(targets.marks).forEach((name, place) =>
        marks[place].show(scene.layers[name], backdrop.kinds[name], isMoving),
      );
      Object.entries(targets.words).forEach(([name, [, trait]], place) =>
        update(texts[place], { [trait]: scene.words[name] }),
      );
      views.forEach((view) => view(scene.words));
    };
    const hear = () => {
      const cue = model.get("cue");
      const isNews = cue && cue.move > clock.movesSeen;
      if (isNews) clock.movesSeen = cue.move;
      // The echo of this page's own hand is older than the hand.
      if (!isNews || cue.by === page.id) return redraw();
      clock.stop();
      return clock.set(cue.sigma);
    };
    clock.listeners.add(redraw);
    for (const name of ["cue", "film", "backdrop", "paused", "range"]) model.on(`change:${name}`, hear);
    hear();
    model.send({ ready: true });
    return () => {
      clock.listeners.delete(redraw);
      if (!clock.listeners.size) page.clocks.delete(model.get("clock"));
    };
  }

  function sliderView(model, el) {
    const clock = clockOf(model);
    const moved = (sigma) => {
      model.set("hand", { sigma, page: page.id, movesSeen: clock.movesSeen });
      model.save_changes();
    };
    el.dataset.lmSuppressShortcuts = true; // Or JupyterLab takes the keys for its own commands.
    const show = buildSlider(el, clock, moved, (typed) => model.send({ typed }));
    return (words) => show(model.get("range"), words);
  }

  // Give the plot its text alternative, and report clicks on dots, which are no marks of their own.
  function plotView(model, el) {
    let figure = null;
    let description = "";
    const clicked = (event) => {
      const area = figure.querySelector(".plotarea_background").getBoundingClientRect();
      const click = [(event.clientX - area.left) / area.width, (area.bottom - event.clientY) / area.height];
      if (!event.target.closest(".object_grp")) model.send({ click });
    };
    const describe = () => {
      if (!figure) {
        figure = el.closest(".udea")?.querySelector(".udea-canvas .udea-figure");
        figure?.addEventListener("click", clicked);
      }
      if (figure) Object.assign(figure, { role: "img", ariaLabel: description });
    };
    const resized = () => {
      describe();
      figure?.style.setProperty("--udea-width", `${figure.clientWidth}px`);
    };
    new ResizeObserver(resized).observe(el); // It fires too when the plot first reaches the page.
    return (words) => {
      description = words.description;
      describe();
    };
  }

  function render({ model, el }) {
    const isPlot = Object.keys(model.get("targets").marks).length > 0;
    if (!model.widget_manager?.get_model || !(isPlot || model.get("range"))) return undefined;
    const view = isPlot ? plotView(model, el) : sliderView(model, el);
    views.add(view);
    redraw();
    return () => views.delete(view);
  }

  return { initialize, render };
};
