const PAGE = 500;
const routeOf = [];
plan.routes.forEach((route, index) => {
  route.number = index + 1;
  route.nodes.forEach(node => (routeOf[node] = route));
});

const map = new RouteMap(byId("map"), node => select(routeOf[node] ?? null, node), showTooltip);
let listed = plan.routes;
let listedCount = PAGE;

// Each column is [header, what it sorts by, its cell's content].
const ROUTE_COLUMNS = [
  ["Route", route => route.number, route => [element("span", { class: "swatch", style: `background:${route.colour}` }), route.number]],
  ["Stops", route => route.nodes.length, route => [number(route.nodes.length)]],
  ["Load", route => route.load, route => [number(route.load)]],
  ["Fill", route => route.load, route => [percent(route.load / plan.capacity), bar(route.load / plan.capacity, route.colour)]],
  [plan.unit || "Cost", route => route.cost, route => [aligned(route.cost)]],
];

function showHeadlines() {
  document.title = `${plan.name} · route plan`;
  byId("name").textContent = plan.name;
  const load = plan.routes.reduce((sum, route) => sum + route.load, 0);
  const headlines = [
    ["Cost", cost(plan.cost)],
    plan.gap && ["Proved gap", plan.isOptimal ? "optimal" : `≤ ${plan.gap}`, "proof"],
    ["Routes", number(plan.routes.length)],
    ["Stops", number(plan.stops)],
    plan.routes.length && ["Mean fill", percent(load / plan.routes.length / plan.capacity)],
  ];
  for (const [label, value, style = ""] of headlines.filter(Boolean)) {
    byId("headlines").append(element("div", {}, element("dt", {}, label), element("dd", { class: style }, value)));
  }
  byId("warnings").append(...plan.warnings.map(warning => element("li", {}, warning)));
  byId("map-note").textContent = plan.isSchematic
    ? "Schematic: without coordinates, the places are inferred from the matrix"
    : "Scroll to zoom, drag to pan, click a stop for its route";
}

function showRouteHeaders() {
  const row = byId("routes").tHead.rows[0];
  for (const [title, key] of ROUTE_COLUMNS) {
    const header = row.appendChild(element("th", {}, element("button", {}, title)));
    header.onclick = () => {
      const sign = header.ariaSort === "ascending" ? -1 : 1;
      [...row.cells].forEach(cell => cell.removeAttribute("aria-sort"));
      header.ariaSort = sign > 0 ? "ascending" : "descending";
      listed = plan.routes.toSorted((a, b) => sign * (key(a) - key(b)));
      showRoutes();
    };
  }
}

// A long table comes a page at a time. The selected route is in it in any case.
function showRoutes() {
  const routes = listed.filter((route, index) => index < listedCount || route === map.selected);
  routes.forEach(route => (route.row ??= routeRow(route)));
  byId("routes").tBodies[0].replaceChildren(...routes.map(route => route.row));
  byId("more").hidden = listed.length <= listedCount;
}

function routeRow(route) {
  const row = element("tr", { tabindex: 0 }, ...ROUTE_COLUMNS.map(([, , content]) => element("td", {}, ...content(route))));
  row.onclick = () => select(route === map.selected ? null : route);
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

function select(route, marked = 0) {
  map.selected?.row.removeAttribute("aria-selected");
  map.show(route, marked);
  byId("sheet-card").hidden = !route;
  if (!route) return;
  if (!route.row?.isConnected) showRoutes();
  route.row.ariaSelected = "true";
  route.row.scrollIntoView({ block: "nearest" });
  showSheet(route, marked);
}

function showSheet(route, marked) {
  const line = (tag, [order, id, load, distance], extras) => [
    element(tag, {}, order), element(tag, { class: "text", title: id }, id), element(tag, {}, load), element(tag, {}, distance),
    ...extras.map(cell => element(tag, { class: "text", title: cell }, cell)),
  ];
  const extrasOf = node => plan.columns.map(column => column.cells[node]);
  const rows = route.nodes.map((node, index) => element("tr", { "aria-selected": node === marked },
    ...line("td", [index + 1, plan.ids[node], number(plan.demands[node]), aligned(route.distances[index])], extrasOf(node))));
  const headers = ["#", "Stop", "Load", `${plan.unit || "Distance"} so far`];
  byId("sheet-title").textContent = `Route ${route.number} · ${count(route.nodes.length, "stop")} · load ${number(route.load)}`;
  byId("sheet").tHead.rows[0].replaceChildren(...line("th", headers, plan.columns.map(column => column.header)));
  byId("sheet").tBodies[0].replaceChildren(...rows);
  rows[Math.max(0, route.nodes.indexOf(marked))].scrollIntoView({ block: "nearest" });
}

function showTooltip(node, x, y) {
  const tooltip = byId("tooltip");
  tooltip.hidden = node < 0;
  byId("map").style.cursor = node > 0 ? "pointer" : "";
  if (node < 0) return;
  const route = routeOf[node];
  const facts = route ? `Route ${route.number}, stop ${route.nodes.indexOf(node) + 1} · load ${number(plan.demands[node])}` : "Depot";
  const cells = plan.columns.slice(0, 2).map(column => column.cells[node]).filter(Boolean);
  tooltip.replaceChildren(element("b", {}, plan.ids[node]), ...[...cells, facts].map(text => element("div", {}, text)));
  tooltip.style.left = `${Math.max(0, Math.min(x + 14, map.width - tooltip.offsetWidth - 4))}px`;
  tooltip.style.top = `${y + 14 + tooltip.offsetHeight > map.height ? y - 10 - tooltip.offsetHeight : y + 14}px`;
}

// An exact id wins over a part of an id or of one of the planner's cells.
function find(input) {
  const text = input.value.trim().toLowerCase();
  const holds = node => [plan.ids, ...plan.columns.map(column => column.cells)].some(cells => cells[node].toLowerCase().includes(text));
  const exact = plan.ids.findIndex((id, node) => node > 0 && id.toLowerCase() === text);
  const found = !text ? 0 : exact > 0 ? exact : plan.ids.findIndex((_, node) => node > 0 && holds(node));
  input.setCustomValidity(found < 0 ? "No stop matches." : "");
  select(routeOf[found] ?? null, Math.max(0, found));
}

showHeadlines();
showRouteHeaders();
showRoutes();
byId("bound").append(...boundChart());
byId("fill").append(...fillChart());
byId("candidates").append(...candidateChart());
byId("history").append(...historyChart());

byId("zoom-in").onclick = () => map.zoom(1.5);
byId("zoom-out").onclick = () => map.zoom(1 / 1.5);
byId("show-all").onclick = () => select(null);
byId("print").onclick = () => print();
byId("search").oninput = event => find(event.target);
byId("more").onclick = () => {
  listedCount += PAGE;
  showRoutes();
};
document.addEventListener("keydown", event => event.key === "Escape" && select(null));
