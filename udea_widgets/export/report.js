// Ties the report's slider to its plots and words. It follows player.js in one script.
const { range, sigma, animations } = JSON.parse(document.getElementById("keyframes").textContent);

function drawLayer(element, { x, y, texts, shown }, geometry) {
  const plot = element.ownerSVGElement;
  const share = (value, axis) => (value - geometry.low[axis]) / (geometry.high[axis] - geometry.low[axis]);
  const across = (point) => (share(x[point], 0) * plot.width.baseVal.value).toFixed(1);
  const down = (point) => ((1 - share(y[point], 1)) * plot.height.baseVal.value).toFixed(1);
  if (element.tagName === "g") {
    const label = (text, point) => {
      const node = document.createElementNS(element.namespaceURI, "text");
      node.setAttribute("x", across(point));
      node.setAttribute("y", down(point));
      node.textContent = text;
      return node;
    };
    element.replaceChildren(...texts.map(label));
    return;
  }
  const marker = element.dataset.marker;
  const steps = Array.from(x, (value, point) => {
    if (Number.isNaN(value) || shown?.[point] === false) return "";
    const starts = marker || point === 0 || Number.isNaN(x[point - 1]);
    return `${starts ? "M" : "L"}${across(point)} ${down(point)}${marker ?? ""}`;
  });
  element.setAttribute("d", steps.join(""));
}

const shared = new SharedSigma();
const jump = (text, goTo) => goTo(Number(text.replace(",", ".")) || 0);
const showSlider = buildSlider(document.getElementById("slider"), shared, () => {}, jump);
shared.listeners.add(() => {
  for (const [name, { geometry, keyframes }] of Object.entries(animations)) {
    const { layers, words } = sceneAt(geometry, keyframes, shared.sigma);
    if (name === "slider") showSlider(range, words);
    for (const element of document.querySelectorAll(`#${name} [data-layer]`)) {
      drawLayer(element, layers[element.dataset.layer], geometry);
    }
    if (words.description) document.getElementById(name).ariaLabel = words.description;
    for (const element of document.querySelectorAll(`[data-animation="${name}"]`)) {
      element.innerHTML = words[element.dataset.word];
    }
  }
});
shared.set(sigma);
