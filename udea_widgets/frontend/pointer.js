// Reports clicks and drags in a plot, as shares of its area. The kernel draws what follows.

const SHAKE_PIXELS = 5; // A shorter drag is a click.

function followPointer(model, figure) {
  const areaOf = () => figure.querySelector(".plotarea_background").getBoundingClientRect();
  const shares = (event, area) => [
    (event.clientX - area.left) / area.width,
    (area.bottom - event.clientY) / area.height,
  ];
  const isOnUnit = (event) => model.get("draggable") && event.target.closest(".object_grp");

  // Only one step of a drag is under way at a time, and the newest waits for its answer.
  let [isAwaited, waiting, wasDragged] = [false, null, false];
  const sendNext = () => {
    isAwaited = waiting !== null;
    if (isAwaited) model.send({ drag: waiting });
    waiting = null;
  };
  model.on("msg:custom", (message) => message.dragged && sendNext());

  figure.addEventListener("pointerdown", (down) => {
    wasDragged = false;
    if (down.button || !isOnUnit(down)) return;
    const [area, gesture] = [areaOf(), new AbortController()];
    const step = (event) => {
      const isLast = event.type !== "pointermove";
      if (isLast) gesture.abort();
      wasDragged ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > SHAKE_PIXELS;
      if (!wasDragged) return;
      figure.classList.toggle("udea-dragging", !isLast);
      const end = event.type === "pointercancel" ? down : event;
      waiting = { start: shares(down, area), end: shares(end, area), isLast };
      if (!isAwaited || isLast) sendNext();
    };
    for (const kind of ["pointermove", "pointerup", "pointercancel"]) {
      addEventListener(kind, step, { signal: gesture.signal });
    }
  });
  // bqplot must not start a drag of its own, which would move the mark and tell nobody.
  const keepFromPlot = (event) => {
    if (!isOnUnit(event)) return;
    event.stopPropagation();
    if (event.type === "mousedown") event.preventDefault(); // Or text would be selected.
  };
  for (const kind of ["mousedown", "touchstart"]) figure.addEventListener(kind, keepFromPlot, true);
  // A finger on a unit drags it, and does not scroll. CSS's touch-action is ignored inside an SVG.
  const keepStill = (event) => isOnUnit(event) && event.preventDefault();
  figure.addEventListener("touchmove", keepStill, { capture: true, passive: false });

  // Every click is found by its place, since dots and hidden marks are no use as targets.
  const clicked = (event) => {
    event.stopPropagation();
    if (!wasDragged) model.send({ click: shares(event, areaOf()) });
  };
  figure.addEventListener("click", clicked, true);
}
