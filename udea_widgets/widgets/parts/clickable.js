// Shows HTML, and tells the kernel the data-key of whatever is clicked in it.
function render({ model, el }) {
  el.dataset.lmSuppressShortcuts = true; // Or JupyterLab takes Enter for its own commands.
  const draw = () => {
    const key = el.contains(document.activeElement) && document.activeElement.dataset.key;
    el.innerHTML = model.get("value");
    if (key) el.querySelector(`button[data-key="${key}"]`)?.focus({ preventScroll: true });
  };
  el.addEventListener("click", (event) => {
    const target = event.target.closest("[data-key]");
    if (target) model.send(target.dataset.key);
  });
  model.on("change:value", draw);
  draw();
}

export default { render };
