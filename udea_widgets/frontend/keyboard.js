// JupyterLab takes Enter, the arrows and letters for its own commands, unless an element opts out.
// That would swallow Ctrl+S and the like too, so a panel opts out for plain keys only.
function keepKeysFromJupyter(signal) {
  const decide = (event) => {
    const isCommand =
      event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key === "Enter");
    event.target.closest?.(".udea")?.toggleAttribute("data-lm-suppress-shortcuts", !isCommand);
  };
  const forget = (event) =>
    event.target.closest?.(".udea")?.removeAttribute("data-lm-suppress-shortcuts");
  addEventListener("keydown", decide, { signal, capture: true });
  addEventListener("focusout", forget, { signal, capture: true });
}
