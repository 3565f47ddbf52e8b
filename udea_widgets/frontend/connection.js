// Says when the kernel is lost or out of reach, and dims and locks what can no longer follow it.

const RECONNECT_GRACE_MS = 3000;

const isVoilaPage = () => location.pathname.includes("/voila/render/");

function lostKernelText(isEnded) {
  // Binder and JupyterHub serve under /user/NAME/, and end a whole server that is idle.
  const isHosted = /\/user\/[^/]+\/(.*\/)?(voila\/render|lab|notebooks)\b/.test(location.pathname);
  const cure = isHosted ? "open the link that you started from again" : `start ${isVoilaPage() ? "udea" : "Jupyter"} again`;
  if (!isEnded) {
    return (
      "The connection to the server is lost, so nothing here can change. It goes on by itself if " +
      `the connection returns. If the server has been stopped, ${cure}.`
    );
  }
  return isVoilaPage()
    ? `The program behind this page has ended, so nothing here can change. Reload the page to go on. If that fails, ${cure}.`
    : "The kernel has stopped or restarted, so nothing here can change. Run this cell again, after any that it needs.";
}

// A page has one notice for all its panels, fixed to the window so that it is never scrolled away.
function pageNoticeHolder() {
  const found = document.querySelector("body > .udea-page-notice");
  if (found) return found;
  const holder = Object.assign(document.createElement("div"), { className: "udea udea-page-notice" });
  holder.style.cssText = "position: fixed; inset: auto 0 0; margin: auto; z-index: 1000";
  return document.body.appendChild(holder);
}

function showNotice(holder, text) {
  const progress = globalThis.udeaProgress; // The course's pages provide it.
  const canSave = Object.keys(progress?.pages?.() ?? {}).length > 0;
  if (text && canSave) text = `Save your progress before you go on. You can load it again on the start page. ${text}`;
  if (text === (holder.querySelector("span")?.textContent ?? "")) return;
  holder.innerHTML = text && '<p class="udea-lost" role="alert"><span></span></p>';
  if (!text) return;
  holder.querySelector("span").textContent = text;
  const offer = (textContent, onclick) =>
    holder.firstChild.append(Object.assign(document.createElement("button"), { textContent, onclick }));
  if (canSave) offer("Save my progress", progress.save);
  if (text.includes("Reload")) offer("Reload", () => location.reload());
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
    if (!isStale && !panel.classList.contains("udea-stale")) return;
    panel.classList.toggle("udea-stale", isStale);
    for (const part of panel.children) part.inert = isStale && part !== el;
    showNotice(isVoilaPage() ? pageNoticeHolder() : el, isStale ? lostKernelText(connection.isEnded) : "");
  };
  const attached = new ResizeObserver(show); // It fires when the element reaches the page.
  attached.observe(el);
  connection.listeners.add(show);
  return () => {
    attached.disconnect();
    connection.listeners.delete(show);
  };
}
