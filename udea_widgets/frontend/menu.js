// Return a button that opens a menu of `items`, which maps keys to labels. `chosen` is called with a key.
function menuButton(label, items, chosen) {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const button = make("button", {
    className: "jupyter-widgets jupyter-button widget-button",
    textContent: label,
    ariaHasPopup: "menu",
    ariaExpanded: "false",
  });
  const menu = make("div", { role: "menu", ariaLabel: label, hidden: true });
  const entries = Object.entries(items).map(([key, textContent]) => {
    const entry = make("button", { role: "menuitem", tabIndex: -1, textContent });
    entry.addEventListener("click", () => {
      close();
      chosen(key);
    });
    return entry;
  });
  menu.append(...entries);
  const root = make("div", { className: "udea-menu" });
  root.append(button, menu);

  const setOpen = (isOpen) => {
    menu.hidden = !isOpen;
    button.ariaExpanded = `${isOpen}`;
  };
  const openAt = (place) => {
    setOpen(true);
    entries.at(place % entries.length).focus();
  };
  const close = () => {
    button.focus();
    setOpen(false);
  };
  button.addEventListener("click", () => (menu.hidden ? openAt(0) : close()));
  // Safari gives a clicked button no focus, and the menu would close before the click arrived.
  root.addEventListener("mousedown", (event) => event.preventDefault());
  root.addEventListener("focusout", (event) => root.contains(event.relatedTarget) || setOpen(false));
  root.addEventListener("keydown", (event) => {
    const place = entries.indexOf(document.activeElement);
    const next = { ArrowDown: place + 1, ArrowUp: Math.max(place, 0) - 1, Home: 0, End: -1 }[event.key];
    if (next !== undefined) openAt(next);
    else if (event.key === "Escape" && !menu.hidden) close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  return root;
}
