// A promise of the functions that support.js lists. Whichever widget comes first creates it.
const library = (globalThis["udea-VERSION"] ??= {});
library.entries ??= new Promise((resolve) => (library.provide = resolve));

// anywidget drops all messages to a widget whose initialize takes two seconds, so it never waits.
function loadEntry() {
  let widget;
  return {
    initialize({ model }) {
      widget = library.entries.then((entries) => entries[model.get("entry")](model));
      return async () => (await widget).close?.();
    },
    render: async (view) => (await widget).render(view),
  };
}
