// Ties player.js and marks.js to the widgets of a page.

const page = { id: Math.random().toString(36).slice(2), sigmas: new Map() };

function sharedSigmaOf(model) {
  const id = model.get("shared");
  if (!page.sigmas.has(id)) page.sigmas.set(id, Object.assign(new SharedSigma(), { movesSeen: -1 }));
  return page.sigmas.get(id);
}

// Return the scene for the shared σ. Until the keyframes have come, it is that of the kernel's σ.
function currentScene(model, shared) {
  const [geometry, keyframes, latest] = ["geometry", "keyframes", "latest"].map((name) => model.get(name));
  if (latest?.frame && (!keyframes || latest.sigma === shared.sigma)) return sceneAt(geometry, latest.frame, latest.sigma);
  return keyframes && sceneAt(geometry, keyframes, shared.sigma);
}

function sliderView(model, el) {
  const shared = sharedSigmaOf(model);
  const moved = (sigma) => {
    model.set("slider_input", { sigma, page: page.id, movesSeen: shared.movesSeen });
    model.save_changes();
  };
  const show = buildSlider(el, shared, moved, (typed) => model.send({ typed }));
  return (words) => show(model.get("range"), words);
}

// bqplot leaves a tooltip on screen if its mark is removed from under the pointer.
function hideTooltips() {
  for (const tooltip of document.querySelectorAll(".mark_tooltip")) tooltip.style.opacity = 0;
}

// In a list of units, name the row under the pointer, and scroll a new focus unit into view.
function followList(figure, listed) {
  if (!listed || !figure.clientHeight) return;
  const [heights, names] = listed;
  figure.onpointermove = ({ clientY }) => {
    const { bottom, height } = figure.getBoundingClientRect();
    const distances = heights.map((share) => Math.abs(share - (bottom - clientY) / height));
    figure.title = names[distances.indexOf(Math.min(...distances))];
  };
  const [scroller, top] = [figure.parentElement, (1 - heights[0]) * figure.clientHeight];
  scroller.toggleAttribute("data-scrolls", scroller.scrollHeight > scroller.clientHeight + 8);
  const place = `${top} ${scroller.clientHeight}`;
  if (figure.dataset.focusPlace === place) return;
  figure.dataset.focusPlace = place;
  const offset = top - scroller.scrollTop;
  if (offset < 10 || offset > scroller.clientHeight - 10) scroller.scrollTop = top - scroller.clientHeight / 2;
}

// Give the plot its text alternative, and follow the pointer in it.
function plotView(model, el) {
  let figure = null;
  let description = null;
  let [width, widthTimer] = [0, null];
  const connection = connectionOf(model);
  const describe = () => {
    if (description === null) return;
    if (!figure) {
      figure = el.closest(".udea")?.querySelector(".udea-canvas .udea-figure");
      if (!figure) return;
      followPointer(model, figure);
      figure.toggleAttribute("data-ready", true);
      figure.closest(".udea-scroller")?.setAttribute("tabindex", 0);
      observer.observe(figure);
      observer.observe(figure.parentElement);
    }
    followList(figure, model.get("geometry")?.listed);
    Object.assign(figure, { role: "img", ariaLabel: description });
    figure.classList.toggle("udea-draggable", model.get("draggable"));
  };
  const resized = () => {
    describe();
    if (!figure?.clientWidth || figure.clientWidth === width) return;
    width = figure.clientWidth;
    figure.style.setProperty("--udea-width", `${width}px`);
    // The kernel places the labels, and so must know how much room they have.
    clearTimeout(widthTimer);
    widthTimer = setTimeout(() => connection.isEnded || model.send({ width }), SETTLE_MS);
  };
  const observer = new ResizeObserver(resized);
  observer.observe(el); // It fires too when the plot first reaches the page.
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
  const shared = sharedSigmaOf(model);
  let [marks, texts, drawn] = [null, null, null];

  function redraw() {
    const scene = marks && !model.get("paused") && currentScene(model, shared);
    if (!scene) return;
    const geometry = model.get("geometry");
    const isMoving = geometry === drawn;
    drawn = geometry;
    if (!isMoving) hideTooltips();
    Object.keys(targets.marks).forEach((name, place) =>
      marks[place].show(scene.layers[name], geometry.kinds[name], isMoving),
    );
    Object.entries(targets.words).forEach(([name, [, trait]], place) =>
      update(texts[place], { [trait]: scene.words[name] }),
    );
    views.forEach((view) => view(scene.words));
  }

  function onUpdate() {
    const latest = model.get("latest");
    const isNewMove = latest && latest.move > shared.movesSeen;
    if (isNewMove) shared.movesSeen = latest.move;
    // Ignore the kernel's stale echo of a local slider move.
    if (!isNewMove || latest.by === page.id) return redraw();
    shared.stop();
    return shared.set(latest.sigma);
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
    [marks, texts] = [foundMarks.map((mark) => new MarkUpdater(mark)), foundTexts];
    for (const name of ["latest", "keyframes", "geometry", "paused", "range"]) model.on(`change:${name}`, onUpdate);
    onUpdate();
    model.send({ ready: page.id });
  }

  function render({ model: own, el }) {
    const isPlot = Object.keys(targets.marks).length > 0;
    const show = isPlot ? plotView(own, el) : own.get("range") && sliderView(own, el);
    const view = (words) => {
      el.toggleAttribute("data-ready", Boolean(own.get("keyframes")));
      if (show) show(words);
    };
    views.add(view);
    redraw();
    return () => views.delete(view);
  }

  function close() {
    shared.listeners.delete(redraw);
    if (!shared.listeners.size) page.sigmas.delete(model.get("shared"));
  }

  shared.listeners.add(redraw);
  connect().catch(() => {}); // If a target was closed meanwhile, the plain updates go on.
  return { render, close };
}
