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

  const again = document.querySelector(".udea-again");
  const offerToStartAgain = () => (again.hidden = !Object.values(partsOf(here)).some(isBegun));
  again.onclick = () => {
    attempt(() => localStorage.removeItem(PREFIX + here));
    location.assign(location.href);
  };
  offerToStartAgain();

  globalThis.udeaProgress = {
    read: (name) => (isBegun(partsOf(here)[name]) ? partsOf(here)[name] : undefined),
    write(name, saved) {
      const parts = { ...partsOf(here), [name]: saved };
      attempt(() => (localStorage[PREFIX + here] = JSON.stringify(parts)));
      offerToStartAgain();
    },
  };

  // Voilà draws the text anew when its script has come, so a style sheet marks the links.
  const rules = Object.keys(attempt(() => localStorage) ?? {}).flatMap((key) => {
    const file = key.slice(PREFIX.length);
    const parts = key.startsWith(PREFIX) ? Object.values(partsOf(file)) : [];
    if (!parts.some(isBegun)) return [];
    const done = parts.filter((part) => part.done).length;
    const words = done === parts.length ? "✓ done" : `${done} of ${parts.length} steps done`;
    return `li a[href*="${CSS.escape(file)}"]::after { content: "${words}"; }`;
  });
  document.head.append(Object.assign(document.createElement("style"), { textContent: rules.join("") }));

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
