// Says when the kernel is lost or out of reach, and dims and locks what can no longer follow it.

const RECONNECT_GRACE_MS = 3000;

function lostKernelText(isEnded) {
  const isPage = location.pathname.includes("/voila/render/");
  if (!isEnded) {
    return (
      "The connection to the server is lost, so nothing here can change. It goes on by itself if " +
      `the connection returns. If the server has been stopped, start ${isPage ? "udea" : "Jupyter"} again.`
    );
  }
  return isPage
    ? "The Python session behind this page has ended, so nothing here can change. Reload the page to start again."
    : "The kernel has stopped or restarted, so nothing here can change. Run this cell again, after any that it needs.";
}

const connections = new WeakMap();

// Return the state of the connection that a model came by, and the set of those who follow it.
function connectionOf(model) {
  const [manager, key] = [model.widget_manager, model.get("layout") ?? model];
  if (connections.has(key)) return connections.get(key);
  const connection = { isEnded: false, isAway: false, listeners: new Set() };
  connections.set(key, connection);
  const report = (change) => {
    Object.assign(connection, change);
    connection.listeners.forEach((listener) => listener());
  };
  const end = () => report({ isEnded: true });
  const kernel = manager?.kernel;
  let grace = null;
  kernel?.statusChanged.connect((_, status) => /dead|restarting/.test(status) && end());
  kernel?.iopubMessage.connect((_, { header }) => header.msg_type === "shutdown_reply" && end());
  kernel?.disposed.connect(end);
  kernel?.connectionStatusChanged.connect((_, status) => {
    if (status !== "connected") {
      grace ??= setTimeout(() => report({ isAway: true }), RECONNECT_GRACE_MS);
      return;
    }
    grace = clearTimeout(grace) ?? null;
    report({ isAway: false });
  });
  // A notebook may hold saved widgets whose kernel ended long ago.
  if (key.comm_live === false) connection.isEnded = true;
  return connection;
}

function showLostKernel({ model, el }) {
  const connection = connectionOf(model);
  const show = () => {
    const panel = el.parentElement;
    if (!panel || panel.parentElement?.closest(".udea")) return; // Only the outermost panel shows the notice.
    const isStale = connection.isEnded || connection.isAway;
    const text = isStale ? lostKernelText(connection.isEnded) : "";
    if (text === (el.querySelector("span")?.textContent ?? "")) return;
    panel.classList.toggle("udea-stale", isStale);
    for (const part of panel.children) part.inert = isStale && part !== el;
    el.innerHTML = isStale ? '<p class="udea-lost" role="alert"><span></span></p>' : "";
    if (!isStale) return;
    el.querySelector("span").textContent = text;
    if (text.includes("Reload")) {
      const reload = Object.assign(document.createElement("button"), { textContent: "Reload" });
      reload.addEventListener("click", () => location.reload());
      el.firstChild.append(reload);
    }
  };
  const attached = new ResizeObserver(show); // It fires when the element reaches the page.
  attached.observe(el);
  connection.listeners.add(show);
  return () => {
    attached.disconnect();
    connection.listeners.delete(show);
  };
}
