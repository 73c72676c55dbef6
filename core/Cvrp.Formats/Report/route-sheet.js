// One route's stops in driving order, to read or to print.
class RouteSheet {
  // onPick gets the route that is to be printed. actionOf gives a stop's button, if stops have one.
  constructor(onPick, actionOf) {
    // The map goes on the paper too, and needs a frame to draw this route.
    const printIt = () => {
      onPick(this.route);
      requestAnimationFrame(() => setTimeout(print));
    };
    this.actionOf = actionOf;
    this.title = element("h2");
    this.table = element("table", { id: "sheet" }, element("thead"), element("tbody"));
    this.card = element("section", { class: "card", id: "sheet-card", hidden: true },
      element("div", { class: "heading" }, this.title, button("Print", printIt)), element("div", { class: "scroll" }, this.table));
  }

  show(plan, route, marked) {
    this.route = route;
    this.card.hidden = !route;
    if (!route) return;
    const { times } = route;
    const orders = new Map(route.stops.map((node, index) => [node, index + 1]));
    const ifStop = content => node => (orders.has(node) ? content(node) : "");

    // Each column is [header, its cell for a node and that node's place in the route, its class].
    const columns = [
      ["#", node => orders.get(node) ?? "Reload"],
      ["Stop", node => plan.ids[node], "text"],
      this.actionOf && ["Order", ifStop(this.actionOf), "action"],
      times && ["Arrival", (_, call) => plan.time(times.calls[call][0])],
      times && route.nodes.some(node => plan.hoursOf(node)) && ["Window", node => plan.hoursOf(node)],
      ...[plan.demands, ...plan.moreDemands].map((amounts, index) => [plan.loads[index], ifStop(node => number(amounts[node]))]),
      route.stops.some(node => plan.pickups[node]) && ["Pickup", ifStop(node => number(plan.pickups[node]))],
      [`${plan.distanceUnit || "Distance"} so far`, (_, call) => plan.aligned(route.distances[call])],
      ...plan.columns.map(column => [column.header, node => column.cells[node], "text"]),
    ].filter(Boolean);
    const cell = (tag, content, style) => element(tag, { class: style, title: style === "text" && content }, content);
    const rows = route.nodes.map((node, call) => element("tr", { "aria-selected": node === marked },
      columns.map(([, content, style]) => cell("td", content(node, call), style))));
    const remark = text =>
      element("tr", { class: "remark" }, element("td"), element("td", { class: "text", colspan: columns.length - 1 }, text));
    const at = time => (times ? ` at ${plan.time(time)}` : "");
    const breaks = call =>
      (times?.breaks ?? []).filter(rest => rest.after === call).map(rest => remark(`Break ${plan.between(rest.start, rest.end)}`));
    const ending = route.end === null ? "Ends at its last stop" : `Arrives at ${plan.ids[route.end]}`;

    refill(this.title, swatch(route.colour), `${route.name} · ${count(route.stops.length, "stop")} · load ${number(route.load)}`);
    refill(this.table.tHead, element("tr", {}, columns.map(([header, , style]) => cell("th", header, style))));
    refill(this.table.tBodies[0],
      plan.hasVehicles && route.start !== null && remark(`Leaves ${plan.ids[route.start]}${at(times?.departure)}`),
      rows.flatMap((row, call) => [...breaks(call), row]),
      breaks(rows.length),
      plan.hasVehicles && remark(ending + at(times?.end)));
    this.table.parentNode.scrollTop = 0;
    if (route.nodes.includes(marked)) reveal(rows[route.nodes.indexOf(marked)]);
  }
}
