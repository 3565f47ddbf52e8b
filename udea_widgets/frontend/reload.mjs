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
      el.toggleAttribute("data-unstored", !model.get("is_stored")); // The template then asks before unload.
    };
    el.classList.add("udea-reload");
    el.role = "alert";
    show();
    model.on("change", show);
    return () => model.off("change", show);
  },
});
