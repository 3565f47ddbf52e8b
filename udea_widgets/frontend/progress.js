// What a learner has done on each page of the course, and where she was. Only her browser has it.
{
  const PREFIX = "udea-course:";
  const fileOf = (address) => new URL(address, location).pathname.split("/").pop();
  const here = fileOf(location.href);
  const attempt = (action) => {
    try {
      return action();
    } catch {
      return undefined; // A browser may refuse storage. The pages work without it.
    }
  };
  const partsOf = (file) => attempt(() => JSON.parse(localStorage[PREFIX + file])) ?? {};
  const isBegun = (part) => Object.keys(part ?? {}).length > 0;
  const store = (file, parts) => attempt(() => (localStorage[PREFIX + file] = JSON.stringify(parts)));
  const hasBegun = (file) => Object.values(partsOf(file)).some(isBegun);
  const begunFiles = () =>
    Object.keys(attempt(() => localStorage) ?? {})
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => key.slice(PREFIX.length))
      .filter(hasBegun);
  const stageOf = (part) => (part?.done ? 2 : Number(isBegun(part)));

  const again = document.querySelector(".udea-again");
  again.onclick = () => {
    attempt(() => localStorage.removeItem(PREFIX + here));
    location.assign(location.href);
  };

  // Voilà draws the text anew when its script has come, so a style sheet marks the links.
  const marks = document.head.appendChild(document.createElement("style"));
  const markOf = (file) => {
    const parts = Object.values(partsOf(file));
    const done = parts.filter((part) => part.done).length;
    const words = done === parts.length ? "✓ done" : `${done} of ${parts.length} steps done`;
    return `li a[href*="${CSS.escape(file)}"]::after { content: "${words}"; }`;
  };
  const showButtons = () => {
    again.hidden = !hasBegun(here);
    document.querySelector(".udea-save").hidden = !begunFiles().length;
  };
  const showAll = () => {
    showButtons();
    marks.textContent = begunFiles().map(markOf).join("");
  };
  showAll();

  globalThis.udeaProgress = {
    read: (name) => (isBegun(partsOf(here)[name]) ? partsOf(here)[name] : undefined),
    write(name, saved) {
      store(here, { ...partsOf(here), [name]: saved });
      showButtons();
    },
    pages: () => Object.fromEntries(begunFiles().map((file) => [file, partsOf(file)])),
    // Take each step that has come further than it has here. Return whether all could be stored.
    add(pages) {
      const stored = Object.entries(pages).map(([file, parts]) => {
        const own = partsOf(file);
        const kept = Object.entries(own).filter(([name, part]) => stageOf(part) >= stageOf(parts[name]));
        return store(file, { ...parts, ...Object.fromEntries(kept) });
      });
      showAll();
      return stored.every(Boolean);
    },
  };

  // Voilà moves the cells into a pane that scrolls by itself, and the widgets arrive later still.
  // So a place is put back again and again, until the reader scrolls or touches something.
  const cells = document.getElementById("rendered_cells");
  const key = `${PREFIX}${here}`;
  const isReturn = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  let place = Number((isReturn && attempt(() => sessionStorage[key])) || 0);
  let isFollowing = true;
  const isInPane = () => Boolean(cells.style.height);
  const putBack = setInterval(() => isFollowing && isInPane() && (cells.scrollTop = place), 100);
  const takeOver = () => {
    isFollowing = !isInPane();
    if (!isFollowing) clearInterval(putBack);
  };
  for (const name of ["wheel", "pointerdown", "touchstart", "keydown"]) {
    addEventListener(name, takeOver, { capture: true, passive: true });
  }
  addEventListener("scroll", () => isInPane() || !scrollY || (place = scrollY));
  // A page that is still growing stops short of the place, so only a move beyond it is the reader's.
  cells.addEventListener("scroll", () => cells.scrollTop > place + 2 && takeOver());
  addEventListener("pagehide", () => attempt(() => (sessionStorage[key] = isFollowing ? place : cells.scrollTop)));
}
