// What a re-plan has changed for each vehicle, as the rows of a table.
function changeRows(plan, onPick) {
  const routes = new Map(plan.routes.map(route => [route.label, route]));
  const nameOf = label => (!/^\d+$/.test(label) ? label : `${plan.hasVehicles ? "Vehicle" : "Route"} ${label}`);
  const item = (kind, verb, stop, rest = "") => element("li", { class: kind }, `${verb} `, element("b", {}, stop), rest);
  return plan.changes.map(change => {
    const route = routes.get(change.vehicle);
    const name = route ? [swatch(route.colour), button(route.name, () => onPick(route), { class: "link" })] : nameOf(change.vehicle);
    return element("tr", {},
      element("td", { class: "text" }, name),
      element("td", { class: "prose" }, element("ul", { class: "chips" },
        change.added.map(stop => item("gain", "Added", stop)),
        change.cancelled.map(stop => item("loss", "Cancelled", stop)),
        change.movedIn.map(move => item("gain", "Takes", move.stop, ` from ${nameOf(move.from)}`)),
        change.movedOut.map(move =>
          (move.to === null ? item("loss", "Leaves out", move.stop) : item(null, "Gives", move.stop, ` to ${nameOf(move.to)}`))),
        change.reordered && element("li", {}, "Drives in another order"))));
  });
}
