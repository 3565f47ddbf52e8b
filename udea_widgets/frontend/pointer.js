// Reports clicks and drags in a plot, as shares of its area. The kernel draws what follows.

const SHAKE_PIXELS = 5; // A shorter drag is a click.
const REACH_PIXELS = { touch: 22, pen: 16, mouse: 13 }; // A unit responds this far from its centre.

function followPointer(model, figure) {
  const areaOf = () => figure.querySelector(".plotarea_background").getBoundingClientRect();
  const shares = (event, area) => [
    (event.clientX - area.left) / area.width,
    (area.bottom - event.clientY) / area.height,
  ];
  let [reach, isGrasped] = [REACH_PIXELS.mouse, false];

  // Return the place of the nearest unit that has a mark of its own, if it is within reach.
  function markNear(event, area) {
    let [nearest, least] = [null, reach];
    for (const mark of figure.querySelectorAll(".object_grp > path")) {
      const group = mark.parentNode;
      if (!group.__data__?.name || mark.style.opacity === "0" || !group.transform.baseVal.length) continue;
      const { e: across, f: down } = group.transform.baseVal[0].matrix;
      const isInView = Math.abs(across / area.width - 0.5) < 0.51 && Math.abs(down / area.height - 0.5) < 0.51;
      const distance = Math.hypot(area.left + across - event.clientX, area.top + down - event.clientY);
      if (isInView && distance <= least) [nearest, least] = [[across / area.width, 1 - down / area.height], distance];
    }
    return nearest;
  }

  // Only one step of a drag is under way at a time, and the newest waits for its answer.
  let [isAwaited, waiting, wasDragged] = [false, null, false];
  const sendNext = () => {
    isAwaited = waiting !== null;
    if (isAwaited) model.send({ drag: waiting });
    waiting = null;
  };
  model.on("msg:custom", (message) => message.dragged && sendNext());

  figure.addEventListener("pointerdown", (down) => {
    if (!down.isPrimary) return;
    [wasDragged, isGrasped, reach] = [false, false, REACH_PIXELS[down.pointerType] ?? REACH_PIXELS.mouse];
    if (down.button || !model.get("draggable")) return;
    const [area, gesture] = [areaOf(), new AbortController()];
    const [mark, pressed] = [markNear(down, area), shares(down, area)];
    if (!mark) return;
    isGrasped = true;
    // A drag is reported from the mark's centre, so that the kernel finds the same unit. Its start
    // also tells one drag from the next, so it differs each time by far less than a pixel.
    const start = mark.map((share) => share + 1e-7 * Math.random());
    const step = (event) => {
      if (event.pointerId !== down.pointerId) return;
      const isLast = event.type !== "pointermove";
      if (isLast) gesture.abort();
      wasDragged ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > SHAKE_PIXELS;
      if (!wasDragged) return;
      figure.classList.toggle("udea-dragging", !isLast);
      const now = event.type === "pointercancel" ? pressed : shares(event, area);
      waiting = { start, end: start.map((share, axis) => share + now[axis] - pressed[axis]), isLast };
      if (!isAwaited || isLast) sendNext();
    };
    for (const kind of ["pointermove", "pointerup", "pointercancel"]) {
      addEventListener(kind, step, { signal: gesture.signal });
    }
  });
  // bqplot must not start a drag of its own, which would move the mark and tell nobody.
  const keepFromPlot = (event) => {
    if (!isGrasped && !(model.get("draggable") && event.target.closest(".object_grp"))) return;
    event.stopPropagation();
    if (event.type === "mousedown") event.preventDefault(); // Or text would be selected.
  };
  for (const kind of ["mousedown", "touchstart"]) figure.addEventListener(kind, keepFromPlot, true);
  // A finger on a unit drags it, and does not scroll. CSS's touch-action is ignored inside an SVG.
  const keepStill = (event) => isGrasped && event.preventDefault();
  figure.addEventListener("touchmove", keepStill, { capture: true, passive: false });

  // Every click is found by its place, since dots and hidden marks are no use as targets.
  const clicked = (event) => {
    event.stopPropagation();
    const area = areaOf();
    if (!wasDragged) model.send({ click: shares(event, area), reach: [reach / area.width, reach / area.height] });
  };
  figure.addEventListener("click", clicked, true);
}
