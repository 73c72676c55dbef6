// The map is a canvas, because tens of thousands of elements would make a page crawl. MapPainter draws it.
class RouteMap {
  static PADDING = 48;
  static REACH = 14;

  plan = null;
  selected = null;
  marked = -1;

  // Something with draw(map), for behind the routes, and the points [x, y] of orders that are not in the plan yet.
  backdrop = null;
  pins = [];

  view = { x: 0, y: 0, scale: 1 };
  pointers = new Map();

  // onPick gets the node under a click, or -1, and the click's coordinates.
  constructor(onPick) {
    this.onPick = onPick;
    this.canvas = element("canvas", { tabindex: 0, role: "img", "aria-label": "Map. Arrow keys pan; plus and minus zoom." });
    this.tooltip = element("div", { class: "tooltip", hidden: true });
    this.note = element("p", { class: "map-note" });
    this.controls = element("div", { class: "controls" },
      button("+", () => this.zoom(1.5), { "aria-label": "Zoom in" }),
      button("−", () => this.zoom(1 / 1.5), { "aria-label": "Zoom out" }));
    this.card = element("section", { class: "card map" }, this.canvas, this.controls, this.note, this.tooltip);
    this.listen();
    new ResizeObserver(() => this.show(this.selected, this.marked)).observe(this.canvas);
  }

  load(plan) {
    const projection = new Projection(plan);
    Object.assign(this, { plan, projection, x: plan.x.map(x => projection.x(x)), y: plan.y.map(y => projection.y(y)) });
    this.showRoutes(plan);
    this.show(null);
  }

  // Other routes for the same places, under the view that the user has.
  showRoutes(plan) {
    this.plan = plan;
    this.legs = new Map(plan.routes.map(route => [route, this.legsOf(route)]));
    this.redraw();
  }

  // Each leg is a flat list of x and y. A line along the streets is one leg, and an open route has none at that end.
  legsOf(route) {
    if (route.line) {
      return [{ points: route.line.map((value, at) => (at % 2 ? this.projection.y(value) : this.projection.x(value))), atDepot: false }];
    }
    const path = [route.start, ...route.nodes, route.end].filter(node => node !== null);
    return path.slice(1).map((to, index) => ({
      points: [this.x[path[index]], this.y[path[index]], this.x[to], this.y[to]],
      atDepot: this.plan.depots.has(path[index]) || this.plan.depots.has(to),
    }));
  }

  // Fits one route, or everything for null, and rings the marked stop.
  show(route, marked = -1) {
    if (!this.plan) return;
    Object.assign(this, { selected: route, marked });
    const points = (route ? this.legs.get(route) : [...this.legs.values()].flat()).flatMap(leg => leg.points);
    const nodes = route?.nodes ?? [...this.x.keys()];
    const [[left, right], [top, bottom]] = [this.x, this.y].map((axis, odd) =>
      rangeOf(nodes.map(node => axis[node]).concat(points.filter((_, at) => at % 2 === odd))));
    const room = side => Math.max(side - 2 * Math.min(RouteMap.PADDING, side / 9), 1);
    const scale = Math.min(room(this.canvas.clientWidth) / (right - left), room(this.canvas.clientHeight) / (bottom - top), 200);
    this.view = { x: (left + right) / 2, y: (top + bottom) / 2, scale };
    this.redraw();
  }

  mark(node) {
    this.marked = node;
    this.redraw();
  }

  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const [dx, dy] = [x - this.canvas.clientWidth / 2, y - this.canvas.clientHeight / 2];
    this.pan(-dx, -dy);
    this.view.scale = Math.min(Math.max(this.view.scale * factor, 0.1), 5000);
    this.pan(dx, dy);
  }

  pan(dx, dy) {
    this.view.x -= dx / this.view.scale;
    this.view.y -= dy / this.view.scale;
    this.redraw();
  }

  listen() {
    const on = (type, handler) => this.canvas.addEventListener(type, event => this.plan && handler(event), { passive: false });
    on("wheel", event => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
    });
    on("pointerdown", event => {
      this.canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
      this.dragged = 0;
    });
    on("pointermove", event => this.move(event.pointerId, event.offsetX, event.offsetY));
    on("pointerup", event => this.pointers.delete(event.pointerId));
    on("pointercancel", event => this.pointers.delete(event.pointerId));
    on("pointerleave", () => this.explain(-1));
    on("click", ({ offsetX: x, offsetY: y }) =>
      this.dragged < 5 && this.onPick(this.nodeAt(x, y), this.projection.placeOf(...this.unitsAt(x, y))));
    on("keydown", event => {
      const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
      const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
      if ((step || factor) && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        step ? this.pan(...step) : this.zoom(factor);
      }
    });
  }

  // One pointer drags the map, and two pinch it.
  move(id, x, y) {
    const before = this.pointers.get(id);
    this.explain(before ? -1 : this.nodeAt(x, y), x, y);
    if (!before) return;
    const other = [...this.pointers].find(([key]) => key !== id)?.[1];
    const apart = point => Math.hypot(point[0] - other[0], point[1] - other[1]) + 1;
    other ? this.zoom(apart([x, y]) / apart(before), ...other) : this.pan(x - before[0], y - before[1]);
    this.dragged += Math.hypot(x - before[0], y - before[1]);
    this.pointers.set(id, [x, y]);
  }

  explain(node, x, y) {
    const { plan, tooltip } = this;
    tooltip.hidden = node < 0;
    this.canvas.style.cursor = plan.routeOf[node] ? "pointer" : "";
    if (node < 0) return;
    const route = plan.routeOf[node];
    const lines = [
      ...plan.columns.slice(0, 2).map(column => column.cells[node]),
      plan.depots.has(node) ? "Depot" : `Load ${number(plan.demands[node])}`,
      plan.hoursOf(node) && `Open ${plan.hoursOf(node)}`,
      route && `${route.name}, stop ${route.stops.indexOf(node) + 1}`,
      route?.times && `Arrives at ${plan.time(route.times.calls[route.nodes.indexOf(node)][0])}`,
      plan.reasons.has(node) && `Left out. ${plan.reasons.get(node)}`,
    ];
    refill(tooltip, element("b", {}, plan.ids[node]), lines.filter(Boolean).map(text => element("div", {}, text)));
    tooltip.style.left = `${Math.max(0, Math.min(x + 14, this.width - tooltip.offsetWidth - 4))}px`;
    tooltip.style.top = `${y + 14 + tooltip.offsetHeight > this.height ? y - 10 - tooltip.offsetHeight : y + 14}px`;
  }

  nodeAt(x, y) {
    let [nearest, least] = [-1, RouteMap.REACH];
    for (let node = 0; node < this.x.length; node++) {
      const distance = Math.hypot(this.left(this.x[node]) - x, this.top(this.y[node]) - y);
      if (distance < least) [nearest, least] = [node, distance];
    }
    return nearest;
  }

  // From the projection's units to pixels, and back.
  left(x) {
    return (x - this.view.x) * this.view.scale + this.width / 2;
  }

  top(y) {
    return (y - this.view.y) * this.view.scale + this.height / 2;
  }

  unitsAt(left, top) {
    return [this.view.x + (left - this.width / 2) / this.view.scale, this.view.y + (top - this.height / 2) / this.view.scale];
  }

  pixelOf(node) {
    return [this.left(this.x[node]), this.top(this.y[node])];
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
      if (this.plan && this.width) new MapPainter(this).paint();
    });
  }
}
