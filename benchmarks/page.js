// What browser.py measures inside the page. Times are in seconds.
(() => {
  const pause = (ms) => new Promise((done) => setTimeout(done, ms));
  const frame = () => new Promise(requestAnimationFrame);
  const figure = () => document.querySelector(".udea-frontier svg.svg-figure");
  const watch = (changed) => {
    const observer = new MutationObserver((changes) => {
      if (changes.some(({ target }) => target.matches(".object_grp, path.line"))) changed();
    });
    observer.observe(figure(), { subtree: true, attributeFilter: ["transform", "d"] });
    return observer;
  };

  // From an action until the first frame in which a mark has moved is painted.
  async function untilPainted(action) {
    let observer;
    const moved = new Promise((done) => (observer = watch(done)));
    const start = performance.now();
    action();
    await Promise.race([moved, pause(20000)]);
    observer.disconnect();
    await frame();
    await pause(0);
    return (performance.now() - start) / 1000;
  }

  globalThis.bench = {
    key: () =>
      untilPainted(() =>
        document
          .querySelector(".udea-slider input[type=range]")
          .dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" })),
      ),

    run(code) {
      const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
      return untilPainted(() => kernel.requestExecute({ code }));
    },

    // Press Play, and count the frames in which marks moved.
    async framesASecond() {
      let [hasMoved, frames] = [false, 0];
      const observer = watch(() => (hasMoved = true));
      document.querySelector(".udea-play").click();
      const start = performance.now();
      while (performance.now() - start < 3000) {
        await frame();
        [frames, hasMoved] = [frames + hasMoved, false];
      }
      observer.disconnect();
      return (1000 * frames) / (performance.now() - start);
    },

    // The points that are marks of their own, and the dots that are strokes of one path.
    marks: () => [
      figure().querySelectorAll(".object_grp").length,
      [...figure().querySelectorAll("path.line")].reduce(
        (sum, path) => sum + (path.getAttribute("d") ?? "").split("M").length - 1,
        0,
      ),
    ],
  };
})();
