// Shows HTML, and tells the kernel the data-key of whatever is clicked in it.
function clickable() {
  function render({ model, el }) {
    const draw = () => {
      const key = el.contains(document.activeElement) && document.activeElement.dataset.key;
      el.innerHTML = model.get("value");
      if (!key) return;
      const kind = key.split(":")[0];
      const buttons = [`[data-key="${key}"]`, `[data-key^="${kind}:"]`, ""];
      const found = buttons.map((which) => el.querySelector(`button${which}:enabled`));
      found.find(Boolean)?.focus({ preventScroll: true });
    };
    el.addEventListener("click", (event) => {
      const target = event.target.closest("[data-key]");
      if (target) model.send(target.dataset.key);
    });
    model.on("change:value", draw);
    draw();
  }
  return { render };
}
