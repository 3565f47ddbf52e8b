// Names the stored document in the page's address, and says when a reload would lose work.
/** @import { Entry } from "./types" */

/** @type {Entry} */
export const entry = (model) => ({
  render({ el }) {
    const address = new URL(location.href);
    address.searchParams.set("document", model.get("name"));
    history.replaceState(history.state, "", address);

    const show = () => {
      const warning = model.get("warning");
      el.textContent = warning;
      el.classList.toggle("udea-notice", Boolean(warning));
      const isAtRisk = !model.get("is_stored") || model.get("is_working") || unanswered.size > 0;
      el.toggleAttribute("data-unstored", isAtRisk); // The template then asks before unload.
    };
    // An action that a busy kernel has not got to yet is in no document.
    const unanswered = new Set();
    /** @type {(kernel: unknown, traffic: import("./types").Traffic) => void} */
    const follow = (_, { msg, direction }) => {
      if (direction === "send" && msg.header.msg_type === "comm_msg") unanswered.add(msg.header.msg_id);
      else if (msg.content.execution_state !== "idle" || !unanswered.delete(msg.parent_header.msg_id)) return;
      show();
    };
    const traffic = model.widget_manager?.kernel?.anyMessage;
    traffic?.connect(follow);
    el.classList.add("udea-reload");
    el.role = "alert";
    show();
    model.on("change", show);
    return () => {
      model.off("change", show);
      traffic?.disconnect(follow);
    };
  },
});
