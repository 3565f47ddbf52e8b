// Ties player.js and marks.js to the widgets of a page.

const page = { id: Math.random().toString(36).slice(2), clocks: new Map() };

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

function sliderView(model, el) {
  const clock = clockOf(model);
  const moved = (sigma) => {
    model.set("hand", { sigma, page: page.id, movesSeen: clock.movesSeen });
    model.save_changes();
  };
  const show = buildSlider(el, clock, moved, (typed) => model.send({ typed }));
  return (words) => show(model.get("range"), words);
}

// Give the plot its text alternative, and follow the pointer in it.
function plotView(model, el) {
  let figure = null;
  let description = null;
  const describe = () => {
    if (description === null) return;
    if (!figure) {
      figure = el.closest(".udea")?.querySelector(".udea-canvas .udea-figure");
      if (!figure) return;
      followPointer(model, figure);
      figure.toggleAttribute("data-ready", true);
      resized();
    }
    Object.assign(figure, { role: "img", ariaLabel: description });
    figure.classList.toggle("udea-draggable", model.get("draggable"));
  };
  const resized = () => {
    if (!figure) describe();
    figure?.style.setProperty("--udea-width", `${figure.clientWidth}px`);
  };
  new ResizeObserver(resized).observe(el); // It fires too when the plot first reaches the page.
  return (words) => {
    description = words.description;
    describe();
  };
}

// The kernel updates marks and words in the plain way until this has seen a message of the
// kernel's arrive, and has found its targets. Their scripts may take long to load.
function player(model) {
  const [manager, targets, views] = [model.widget_manager, model.get("targets"), new Set()];
  if (!manager?.get_model) return { render() {} };
  const clock = clockOf(model);
  let [marks, texts, drawn] = [null, null, null];

  function redraw() {
    const scene = marks && !model.get("paused") && present(model, clock);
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
  }

  function hear() {
    const cue = model.get("cue");
    const isNews = cue && cue.move > clock.movesSeen;
    if (isNews) clock.movesSeen = cue.move;
    // Ignore the kernel's stale echo of a local slider move.
    if (!isNews || cue.by === page.id) return redraw();
    clock.stop();
    return clock.set(cue.sigma);
  }

  async function connect() {
    const answered = new Promise((resolve) =>
      model.on("msg:custom", (message) => message.welcome === page.id && resolve()),
    );
    model.send({ hello: page.id });
    const find = (ids) => Promise.all(ids.map((id) => manager.get_model(id)));
    const [foundMarks, foundTexts] = await Promise.all([
      find(Object.values(targets.marks)),
      find(Object.values(targets.words).map(([id]) => id)),
      answered,
    ]);
    [marks, texts] = [foundMarks.map((mark) => new Mark(mark)), foundTexts];
    for (const name of ["cue", "film", "backdrop", "paused", "range"]) model.on(`change:${name}`, hear);
    hear();
    model.send({ ready: page.id });
  }

  function render({ model: own, el }) {
    const isPlot = Object.keys(targets.marks).length > 0;
    const show = isPlot ? plotView(own, el) : own.get("range") && sliderView(own, el);
    const view = (words) => {
      el.toggleAttribute("data-ready", Boolean(own.get("film")));
      if (show) show(words);
    };
    views.add(view);
    redraw();
    return () => views.delete(view);
  }

  function close() {
    clock.listeners.delete(redraw);
    if (!clock.listeners.size) page.clocks.delete(model.get("clock"));
  }

  clock.listeners.add(redraw);
  connect().catch(() => {}); // If a target was closed meanwhile, the plain updates go on.
  return { render, close };
}
