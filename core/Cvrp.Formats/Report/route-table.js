// The routes as a table that sorts, and that the arrow keys walk.
class RouteTable {
  static PAGE = 500;

  // onPick gets a route, or null.
  constructor(onPick, search) {
    this.onPick = onPick;
    this.table = element("table", { id: "routes" }, element("thead", {}, element("tr")), element("tbody"));
    this.more = button("Show more routes", () => this.list(this.listed + RouteTable.PAGE), { class: "more" });
    this.card = element("section", { class: "card", id: "routes-card" },
      element("div", { class: "heading" }, element("h2", {}, "Routes"), search),
      element("div", { class: "scroll" }, this.table, this.more));
  }

  load(plan) {
    // Each column is [header, what it sorts by, its cell's content].
    const columns = [
      [plan.hasVehicles ? "Vehicle" : "Route", route => route.number, route => [swatch(route.colour), route.label]],
      ["Stops", route => route.stops.length, route => number(route.stops.length)],
      ["Load", route => route.load, route => number(route.load)],
      ["Fill", route => route.fill, route => [percent(route.fill), bar(route.fill, route.colour)]],
      plan.hasTimes && ["Day", route => route.times?.end ?? 0, ({ times }) => times && plan.between(times.departure, times.end)],
      [plan.unit || "Cost", route => route.cost, route => plan.aligned(route.cost)],
    ].filter(Boolean);
    Object.assign(this, { columns, routes: plan.routes, rows: new Map(), selected: null });
    const headers = columns.map(([title, key]) => element("th", { onclick: event => this.sort(event.currentTarget, key) }, button(title)));
    this.table.classList.toggle("timed", plan.hasTimes);
    refill(this.table.tHead.rows[0], headers);
    this.list(RouteTable.PAGE);
  }

  sort(header, key) {
    const sign = header.ariaSort === "ascending" ? -1 : 1;
    [...header.parentNode.cells].forEach(cell => cell.removeAttribute("aria-sort"));
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    this.routes = this.routes.toSorted((a, b) => sign * (key(a) - key(b)));
    this.list(this.listed);
  }

  // A long table comes a page at a time. The selected route is in it in any case.
  list(listed) {
    this.listed = listed;
    const routes = this.routes.filter((route, index) => index < listed || route === this.selected);
    routes.filter(route => !this.rows.has(route)).forEach(route => this.rows.set(route, this.rowOf(route)));
    refill(this.table.tBodies[0], routes.map(route => this.rows.get(route)));
    this.more.hidden = this.routes.length <= listed;
  }

  rowOf(route) {
    const row = element("tr", { tabindex: 0 }, this.columns.map(([, , content]) => element("td", {}, content(route))));
    row.onclick = () => this.onPick(route === this.selected ? null : route);
    row.onkeydown = event => {
      const target = { Enter: row, " ": row, ArrowDown: row.nextSibling, ArrowUp: row.previousSibling }[event.key];
      if (target) {
        event.preventDefault();
        target.click();
        target.focus();
      }
    };
    return row;
  }

  select(route) {
    this.rows.get(this.selected)?.removeAttribute("aria-selected");
    this.selected = route;
    if (!route) return;
    if (!this.rows.get(route)?.isConnected) this.list(this.listed);
    this.rows.get(route).ariaSelected = "true";
    reveal(this.rows.get(route));
  }
}
