// Hands each mark its part of a parcel. All of them change before the next paint.
export default {
  initialize({ model }) {
    const manager = model.widget_manager;
    if (!manager?.get_model) return;
    model.on("change:parcel", async () => {
      const updates = Object.entries(model.get("parcel").updates);
      const marks = await Promise.all(updates.map(([id]) => manager.get_model(id)));
      marks.forEach((mark, place) => {
        const readers = mark.constructor.serializers;
        const read = ([name, value]) => [name, readers[name]?.deserialize?.(value, manager) ?? value];
        mark.set_state(Object.fromEntries(Object.entries(updates[place][1]).map(read)));
      });
    });
    model.send("ready");
  },
};
