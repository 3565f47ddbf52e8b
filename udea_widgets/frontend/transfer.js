// Moves files between the browser and the kernel.
// Jupyter drops any message over 10 MiB without a word, so an upload goes in small pieces.
const PIECE = 2 ** 21;

function download(name, buffers) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(buffers));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function renderTransfer({ model, el }) {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true, hidden: true });
  const button = Object.assign(document.createElement("button"), {
    className: "jupyter-widgets jupyter-button widget-button udea-upload",
    textContent: "Open a file",
    title: `Choose a CSV, text, xlsx, xls, ods or dta file of up to ${model.get("limit")}, or drop one here. Several files are joined by the units' names`,
  });
  const client = Math.random().toString(36).slice(2);
  const menu = menuButton("Export", model.get("exports"), (kind) => model.send({ client, export: kind }));
  el.classList.add("udea-transfer");
  el.append(button, input, menu);

  let file = null; // all the chosen files, end to end
  let files = [];
  const send = async (start) => {
    const { name, size } = file;
    button.textContent = `Sending ${Math.round((100 * start) / (size || 1))}%`;
    try {
      const piece = await file.slice(start, start + PIECE).arrayBuffer();
      model.send({ client, name, size, start, files }, undefined, [piece]);
    } catch {
      model.send({ client, name, unreadable: true });
    }
  };
  const begin = (chosen) => {
    if (!chosen.length) return;
    files = chosen.map(({ name, size }) => ({ name, size }));
    file = new File(chosen, files.map(({ name }) => name).join(" + "));
    send(0);
  };
  model.on("msg:custom", (message, buffers) => {
    if (message.client !== client) return;
    if (message.kind === "copy") navigator.clipboard?.writeText(message.text).catch(() => {});
    if (message.kind === "download") download(message.name, buffers);
    if (message.kind === "next" && file) send(message.start);
    if (message.kind !== "done") return;
    file = null;
    input.value = "";
    button.textContent = "Open a file";
  });
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => begin([...input.files]));

  const dropped = (event) => {
    const inside = el.closest(".udea-explorer")?.contains(event.target);
    if (!inside || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") begin([...event.dataTransfer.files]);
  };
  const kinds = ["dragover", "drop"];
  kinds.forEach((kind) => document.addEventListener(kind, dropped, true));
  return () => kinds.forEach((kind) => document.removeEventListener(kind, dropped, true));
}

const transfer = () => ({ render: renderTransfer });
