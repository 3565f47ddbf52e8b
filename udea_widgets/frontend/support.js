// The end of the script that scripts.py joins together.
const moduleEntries = Object.entries(modules).map(([name, { entry }]) => [name, entry]);
library.provide({ ...Object.fromEntries(moduleEntries), player, clickable, transfer, guide });

// Some buttons change a part of the explorer that may be off screen.
function scrollToEffect({ target }) {
  const explorer = target.closest?.(".udea-explorer");
  if (target.closest?.(".udea-shows-results")) explorer?.scrollIntoView();
  if (target.closest?.(".udea-play, .udea-go")) target.closest(".udea-trial")?.scrollIntoView({ block: "nearest" });
}

export default {
  initialize() {
    const ended = new AbortController();
    keepKeysFromJupyter(ended.signal);
    addEventListener("click", scrollToEffect, { signal: ended.signal, capture: true });
    return () => ended.abort();
  },
  render: showLostKernel,
};
