// Keeps the effect of a learner's action in view. The course's pages also provide udeaProgress.
const SETTLING_MS = 2500;

// A plot gets its size a little after it appears, so this follows it until the reader takes over.
function keepInView(part) {
  const observer = new ResizeObserver(() => part.scrollIntoView({ block: "nearest" }));
  const ended = new AbortController();
  const end = () => (observer.disconnect(), ended.abort());
  for (const name of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(name, end, { signal: ended.signal, capture: true, passive: true });
  }
  setTimeout(end, SETTLING_MS);
  observer.observe(part);
}

// Shows a button at the foot of the window until the start of a part has been seen.
function pointTo(part, words) {
  const cue = Object.assign(document.createElement("button"), { className: "udea-cue" });
  cue.textContent = `${words} ↓`;
  cue.onclick = () => part.scrollIntoView({ block: "nearest" });
  const observer = new IntersectionObserver(
    (entries) => (entries.at(-1).isIntersecting ? remove() : document.body.append(cue)),
    { rootMargin: "0px 0px -50px 0px" },
  );
  const remove = () => (observer.disconnect(), cue.remove());
  observer.observe(part);
  return remove;
}

function guide() {
  function render({ model, el }) {
    const progress = globalThis.udeaProgress;
    const name = model.get("name");
    let removeCue = () => {};
    const obey = (message) => {
      const part = el.closest(".udea")?.querySelector(`.${message.reveal ?? message.pointTo}`);
      removeCue();
      if (part && message.reveal) keepInView(part);
      else if (part) removeCue = pointTo(part, message.words);
    };
    const store = () => progress?.write(name, model.get("saved"));
    model.on("msg:custom", obey);
    model.on("change:saved", store);
    const earlier = progress?.read(name);
    if (earlier) model.send(earlier);
    else store();
    return () => (removeCue(), model.off("msg:custom", obey), model.off("change:saved", store));
  }
  return { render };
}
