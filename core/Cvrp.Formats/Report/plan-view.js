// A plan as the report and the planner's page both show it. Its map, tables and timeline share one selection.
class PlanView {
  static MOST_LEFT_OUT = 2000;
  static FEW_ROUTES = 10;

  // Takes the next click on the map, with its coordinates, in place of the selection.
  onPlace = null;

  constructor(root, actionOf = null) {
    this.actionOf = actionOf;
    const select = (route, marked) => this.select(route, marked);
    this.search = element("input", { id: "search", type: "search", placeholder: "Find a stop", "aria-label": "Find a stop" });
    this.search.oninput = () => this.find(this.search.value.trim().toLowerCase());
    this.map = new RouteMap((node, place) => (this.onPlace ? this.onPlace(place) : this.selectStop(node)));
    this.map.controls.append(button("All routes", () => select(null), { id: "show-all" }));
    this.table = new RouteTable(select, this.search);
    this.sheet = new RouteSheet(select, actionOf);
    this.timeline = new Timeline(select);
    this.leftOut = element("section", { class: "card", id: "left-out" });
    this.changes = element("section", { class: "card", id: "changes" });
    this.side = element("div", { class: "side" }, this.table.card, this.sheet.card);
    root.append(this.changes, element("div", { class: "overview" }, this.map.card, this.side), this.leftOut, this.timeline.card);
    document.addEventListener("keydown", event => event.key === "Escape" && this.map.selected && select(null));
  }

  load(plan) {
    this.plan = plan;
    [this.map, this.table, this.timeline].forEach(part => part.load(plan));
    this.sheet.route = null;
    this.showSheet(null);
    this.search.value = "";
    this.map.note.textContent = plan.isSchematic
      ? "Schematic: without coordinates, the places are inferred from the matrix"
      : "Scroll to zoom, drag to pan, click a stop for its route";
    this.map.note.classList.toggle("hint", !plan.isSchematic);
    this.showLeftOut();
    this.showChanges();
  }

  select(route, marked = -1) {
    this.map.show(route, marked);
    this.showSheet(route, marked);
    this.table.select(route);
    this.timeline.open(route, marked);
  }

  // A short table of routes leaves room for a sheet even while nothing is selected.
  showSheet(route, marked) {
    const { routes } = this.plan;
    this.sheet.show(this.plan, route ?? (routes.length <= PlanView.FEW_ROUTES ? this.sheet.route ?? routes[0] : null), marked);
  }

  selectStop(node) {
    this.select(this.plan.routeOf[node] ?? null, node);
  }

  // An exact id wins over a part of an id or of one of the planner's cells.
  find(text) {
    const { ids, columns, depots } = this.plan;
    const holds = node => [ids, ...columns.map(column => column.cells)].some(cells => cells[node].toLowerCase().includes(text));
    const exact = ids.findIndex((id, node) => !depots.has(node) && id.toLowerCase() === text);
    const found = !text ? -1 : exact >= 0 ? exact : ids.findIndex((_, node) => !depots.has(node) && holds(node));
    this.search.setCustomValidity(text && found < 0 ? "No stop matches." : "");
    this.selectStop(found);
  }

  showChanges() {
    const { changes } = this.plan;
    this.changes.hidden = !changes;
    if (!changes) return;
    const summary = changes.length ? "A vehicle that is not listed keeps its stops." : "Every vehicle keeps its stops.";
    refill(this.changes,
      element("div", { class: "heading" }, element("h2", {}, "What changed"), element("small", {}, summary)),
      element("div", { class: "scroll" }, element("table", {}, element("tbody", {}, changeRows(this.plan, route => this.select(route))))));
  }

  showLeftOut() {
    const { plan } = this;
    const locate = node => () => {
      this.selectStop(node);
      this.map.card.scrollIntoView({ block: "nearest" });
    };
    const rows = plan.unserved.slice(0, PlanView.MOST_LEFT_OUT).map(({ node, reason }) => element("tr", {},
      element("td", { class: "text" }, button(plan.ids[node], locate(node), { class: "link" }), element("small", {}, plan.captionOf(node))),
      element("td", { class: "prose" }, reason),
      this.actionOf && element("td", { class: "action" }, this.actionOf(node))));
    const rest = plan.unserved.length - rows.length;
    this.leftOut.hidden = !rows.length;
    refill(this.leftOut,
      element("div", { class: "heading" }, element("h2", {}, `${count(plan.unserved.length, "stop")} left out`),
        rest > 0 && element("small", {}, `The JSON plan has the ${number(rest)} that are not listed here.`)),
      element("div", { class: "scroll" }, element("table", {}, element("tbody", {}, rows))));
  }
}

// Each headline is [label, value, class].
function showHeadlines(list, headlines) {
  refill(list, headlines.filter(Boolean).map(([label, value, style]) =>
    element("div", {}, element("dt", {}, label), element("dd", { class: style }, value))));
}

const headlinesOf = plan => [
  ["Cost", plan.priced(plan.cost)],
  plan.gap && ["Proved gap", plan.isOptimal ? "optimal" : `≤ ${plan.gap}`, "proof"],
  [plan.hasVehicles ? "Vehicles" : "Routes", number(plan.routes.length)],
  ["Stops", number(plan.stops - plan.unserved.length)],
  plan.unserved.length && ["Left out", number(plan.unserved.length), "fault"],
  plan.routes.length && ["Mean fill", percent(plan.routes.reduce((sum, route) => sum + route.fill, 0) / plan.routes.length)],
];
