// Moves what keyframes.py packs. It only interpolates and picks: the mathematics and the words are
// Python's. The explorer and the report both use it.

const PLAY_MS = 3500;

// Between two stops, a point glides only if it moves by less than this share of the window.
const LONGEST_GLIDE = 0.06;

const OUT_OF_PLANE = 1e30;

const EMPTY = { x: [], y: [], texts: [], shown: null };

const decoded = new WeakMap();

// Return packed bytes, which the report holds as { base64 }, as an array of numbers.
function numbers(packed, Kind = Float64Array) {
  if (!decoded.has(packed)) {
    const bytes =
      packed.base64 === undefined
        ? new Uint8Array(packed.buffer ?? packed, packed.byteOffset ?? 0, packed.byteLength).slice()
        : Uint8Array.from(atob(packed.base64), (letter) => letter.charCodeAt(0));
    decoded.set(packed, new Kind(bytes.buffer));
  }
  return decoded.get(packed);
}

// Return the place of the last of some ascending values that is at most sigma.
function placeBefore(values, sigma) {
  return Math.max(0, values.findLastIndex((value) => value <= sigma));
}

function nearest(values, sigma) {
  const place = placeBefore(values, sigma);
  const [before, after] = [values[place], values[place + 1] ?? Infinity];
  return sigma - before <= after - sigma ? before : after;
}

// Return a layer's points at a stop, as pairs of shares of the window. NaN breaks a line.
function placesAt(layer, stop) {
  const [first, last] = numbers(layer.ends, Int32Array).subarray(stop, stop + 2);
  if (layer.places) return numbers(layer.places, Float32Array).subarray(2 * first, 2 * last);
  const [bars, places] = [numbers(layer.bars, Uint16Array), []];
  for (let bar = first; bar < last; bar++) {
    const [left, right, height] = Array.from(bars.subarray(3 * bar, 3 * bar + 3), (n) => n / 65535);
    places.push(NaN, NaN, left, height, right, height);
  }
  return places.slice(2);
}

function hasStop(keyframes, sigma) {
  return numbers(keyframes.stops).includes(sigma);
}

// Return the layers and words that keyframes give at sigma. They are exact at a stop.
function frameAt(keyframes, sigma, geometry) {
  const stops = numbers(keyframes.stops);
  const stop = placeBefore(stops, sigma);
  const isLast = stop + 1 === stops.length;
  const share = isLast ? 0 : (sigma - stops[stop]) / (stops[stop + 1] - stops[stop]);
  const chosen = ({ distinct, choice }) => distinct[choice[stop]];
  const [layers, words] = [{}, {}];
  for (const [name, layer] of Object.entries(keyframes.layers)) {
    const [from, to] = [placesAt(layer, stop), placesAt(layer, isLast ? stop : stop + 1)];
    const glides =
      from.length === to.length && !from.some((v, i) => Math.abs(v - to[i]) > LONGEST_GLIDE);
    const [x, y] = [0, 1].map((axis) =>
      Float64Array.from({ length: from.length / 2 }, (_, point) => {
        const i = 2 * point + axis;
        const place = glides ? from[i] + share * (to[i] - from[i]) : from[i];
        return geometry.low[axis] + place * (geometry.high[axis] - geometry.low[axis]);
      }),
    );
    layers[name] = { x, y, texts: chosen(layer.texts), shown: null };
  }
  for (const [name, texts] of Object.entries(keyframes.words)) words[name] = chosen(texts);
  return { layers, words };
}

// Return points on their trajectories at sigma, as picture.py's Trajectories.at does.
function trajectoriesAt(trajectories, kind, sigma, logFloor) {
  const [start, speed, floor] = [trajectories.start, trajectories.speed, trajectories.floor].map((a) => numbers(a));
  const spans = trajectories.shown && numbers(trajectories.shown);
  const divisor = trajectories.divisor && numbers(trajectories.divisor);
  const [x, y, shown] = [[], [], []];
  const coordinate = (point, axis, at) => {
    const value = Math.max(start[2 * point + axis] + at * speed[2 * point + axis], floor[axis]);
    const by = divisor && divisor[2 * point] + at * divisor[2 * point + 1];
    if (divisor) return by > 0 ? value / by : OUT_OF_PLANE;
    return logFloor ? Math.log10(Math.max(value, logFloor[axis])) : value;
  };
  const add = (point, at) => {
    x.push(coordinate(point, 0, at));
    y.push(coordinate(point, 1, at));
  };
  const isBroken = trajectories.tails || kind === "dots";
  for (let point = 0; point < start.length / 2; point++) {
    const isShown = !spans || (spans[2 * point] <= sigma && sigma < spans[2 * point + 1]);
    if (isBroken && !isShown) continue;
    if (isBroken && x.length) {
      x.push(NaN);
      y.push(NaN);
    }
    if (trajectories.tails) add(point, 0);
    add(point, sigma);
    shown.push(isShown);
  }
  return { x, y, texts: trajectories.texts, shown: spans && !isBroken ? shown : null };
}

// Return every layer of a picture at sigma, and its words. Words alone have no geometry.
function sceneAt(geometry, keyframes, sigma) {
  const frame = frameAt(keyframes, sigma, geometry);
  if (!geometry) return frame;
  const layers = { ...frameAt(geometry.static, 0, geometry).layers, ...frame.layers };
  if (geometry.overlay && hasStop(geometry.overlay, sigma)) {
    Object.assign(layers, frameAt(geometry.overlay, sigma, geometry).layers);
  }
  for (const [name, kind] of Object.entries(geometry.kinds)) {
    const trajectories = geometry.trajectories[name];
    layers[name] = trajectories ? trajectoriesAt(trajectories, kind, sigma, geometry.logFloor) : (layers[name] ?? EMPTY);
  }
  return { layers, words: frame.words };
}

// The σ that the page shows, for all views of one state.
class SharedSigma {
  sigma = 0;
  listeners = new Set();
  playing = null;

  set(sigma) {
    this.sigma = sigma;
    this.listeners.forEach((listener) => listener());
  }

  stop() {
    cancelAnimationFrame(this.playing);
    this.playing = null;
  }

  // Run up to `goal`, from here or else from 0, and tell `passed` of each σ.
  play(goal, passed) {
    const from = this.sigma < 0.999 * goal ? this.sigma : 0;
    const started = performance.now();
    const step = () => {
      const sigma = Math.min(goal, from + (goal * (performance.now() - started)) / PLAY_MS);
      this.playing = sigma < goal ? requestAnimationFrame(step) : null;
      this.set(sigma);
      passed(sigma);
    };
    step();
  }
}

const SLIDER = `
  <button class="udea-play" type="button"></button>
  <span class="udea-sigma">
    <small></small><b>σ = <input type="text" inputmode="decimal" aria-label="σ, as a number"> <span></span></b>
  </span>
  <span class="udea-track">
    <span class="udea-standings"></span><span class="udea-marks"></span><span class="udea-ticks"></span>
    <input type="range" min="0" step="any" aria-label="σ, the error allowed in the data">
  </span>
  <button class="udea-go" type="button"></button>`;

// Build the slider in `root`. `moved` is called with each stop that the user or Play reaches, and `typed`
// each text that is entered. Return the function that shows a range, and the words for the σ.
function buildSlider(root, shared, moved, typed) {
  root.classList.add("udea-slider");
  root.innerHTML = SLIDER;
  root.inert = true; // until it has a range
  const [play, go] = root.querySelectorAll("button");
  const [box, handle] = root.querySelectorAll("input");
  let range = null;

  const goTo = (sigma) => {
    shared.stop();
    shared.set(sigma);
    moved(sigma);
  };
  handle.addEventListener("input", () => goTo(nearest(numbers(range.steps), handle.valueAsNumber)));
  handle.addEventListener("keydown", (event) => {
    const count = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 }[event.key];
    if (!count) return;
    event.preventDefault();
    event.stopPropagation();
    const steps = numbers(range.steps);
    const place = placeBefore(steps, shared.sigma);
    const isBetween = count < 0 && steps[place] < shared.sigma;
    goTo(steps[Math.max(0, Math.min(steps.length - 1, place + count + isBetween))]);
  });
  play.addEventListener("click", () => {
    const stops = numbers(range.stops);
    if (shared.playing) goTo(nearest(stops, shared.sigma));
    else shared.play(range.goal, (sigma) => moved(stops[placeBefore(stops, sigma)]));
  });
  go.addEventListener("click", () => goTo(range.meeting));
  let isTyping = false;
  box.addEventListener("input", () => (isTyping = true));
  const entered = () => {
    if (!isTyping) return;
    isTyping = false;
    typed(box.value, (sigma) => goTo(nearest(numbers(range.stops), sigma)));
  };
  box.addEventListener("blur", entered);
  box.addEventListener("keydown", (event) => event.key === "Enter" && entered());

  return (wanted, words) => {
    if (wanted !== range) {
      range = wanted;
      root.inert = false;
      if (shared.playing) goTo(nearest(numbers(range.stops), shared.sigma));
      handle.max = range.end;
      root.querySelector("small").textContent = range.prompt;
      go.textContent = range.go;
      go.hidden = range.meeting === null;
      box.nextElementSibling.textContent = range.unit;
      const [standings, marks, ticks] = handle.parentElement.children;
      const labelAt = ([sigma, textContent]) =>
        Object.assign(document.createElement("i"), { textContent, style: `--at: ${(100 * sigma) / range.end}%` });
      standings.innerHTML = range.standings;
      marks.replaceChildren(...range.marks.map(labelAt));
      ticks.replaceChildren(...range.ticks.map(labelAt));
    }
    const label = shared.playing ? "Pause" : "Play";
    if (play.title !== label) {
      play.title = play.ariaLabel = label;
      play.textContent = shared.playing ? "❚❚" : "▶";
    }
    handle.value = shared.sigma;
    handle.classList.toggle("udea-beyond", shared.sigma > range.end);
    handle.ariaValueText = words.spoken;
    if (!isTyping) box.value = words.typed;
  };
}
