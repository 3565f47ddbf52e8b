// Ties the report's slider to its plots and words. It follows player.js and paint.js in one script.
const { range, sigma, animations } = JSON.parse(document.getElementById("keyframes").textContent);

function drawLayer(element, layer, { low, high, kinds }) {
  const [width, height] = ["width", "height"].map((side) => element.ownerSVGElement[side].baseVal.value);
  const scale = (x, y) => [(width * (x - low[0])) / (high[0] - low[0]), (height * (high[1] - y)) / (high[1] - low[1])];
  const paint = () => paintLayer(element, layer, kinds[element.dataset.layer], scale);
  if (paint()) return;
  element.innerHTML = `<g class="object_grp">${element.dataset.shape}</g>`.repeat(layer.x.length);
  paint();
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
      const { word } = element.dataset;
      element[word === "description" ? "textContent" : "innerHTML"] = words[word];
    }
  }
});
shared.set(sigma);
