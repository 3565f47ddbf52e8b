// Runs in every page that a test opens, and reports each error that the page shows.
(() => {
  const PHRASES = new RegExp(
    [
      "There was an error when executing cell",
      "Traceback \\(most recent call last\\)",
      "Error displaying widget",
      "Error creating view",
      "Click to show javascript error",
      "Failed to (load|initialize) (model|view|widget)",
    ].join("|"),
  );
  const OUTPUTS = [
    '[data-mime-type="application/vnd.jupyter.stderr"]',
    '[data-mime-type="application/vnd.jupyter.error"]',
    ".jupyter-widgets-error-widget",
  ].join();

  // Jupyter's errors count even in a cell that is hidden. The product's own count when they show.
  globalThis.errorsOnPage = () => {
    if (!document.body) return [];
    const found = [...document.querySelectorAll(OUTPUTS)];
    found.push(...[...document.querySelectorAll(".udea-error")].filter((e) => e.checkVisibility()));
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const { data, parentElement } = texts.currentNode;
      if (!parentElement.matches("script, style") && PHRASES.test(data)) found.push(parentElement);
    }
    return found.map((element) => element.textContent.trim()).filter(Boolean);
  };

  const reported = new Set();
  setInterval(() => {
    for (const error of errorsOnPage()) {
      if (!reported.has(error)) reportErrorOnPage(error);
      reported.add(error);
    }
  }, 200);
})();
