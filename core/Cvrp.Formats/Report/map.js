// The map is a canvas, because tens of thousands of elements would make a page crawl.
class RouteMap {
  static PADDING = 44;
  static REACH = 14;
  static MOST_LABELS = 120;

  selected = null;
  marked = 0;
  view = { x: 0, y: 0, scale: 1 };
  pointers = new Map();

  // onPick gets the node under a click, or 0. onHover gets the node under the pointer, or -1, and the pointer's place.
  constructor(canvas, onPick, onHover) {
    Object.assign(this, { canvas, onPick, onHover, context: canvas.getContext("2d") });
    this.listen();
    new ResizeObserver(() => this.show(this.selected, this.marked)).observe(canvas);
  }

  // Fits one route, or all of them for null, and rings the marked stop.
  show(route, marked = 0) {
    Object.assign(this, { selected: route, marked });
    const nodes = route ? [0, ...route.nodes] : [...plan.x.keys()];
    const span = axis =>
      nodes.reduce(([low, high], node) => [Math.min(low, axis[node]), Math.max(high, axis[node])], [Infinity, -Infinity]);
    const [[left, right], [top, bottom]] = [span(plan.x), span(plan.y)];
    const room = side => Math.max(side - 2 * RouteMap.PADDING, 1);
    const scale = Math.min(room(this.canvas.clientWidth) / (right - left), room(this.canvas.clientHeight) / (bottom - top), 200);
    this.view = { x: (left + right) / 2, y: (top + bottom) / 2, scale };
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
    const on = (type, handler) => this.canvas.addEventListener(type, handler, { passive: false });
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
    on("pointerleave", () => this.onHover(-1));
    on("click", event => this.dragged < 5 && this.onPick(Math.max(0, this.nodeAt(event.offsetX, event.offsetY))));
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
    this.onHover(before ? -1 : this.nodeAt(x, y), x, y);
    if (!before) return;
    const other = [...this.pointers].find(([key]) => key !== id)?.[1];
    const apart = point => Math.hypot(point[0] - other[0], point[1] - other[1]) + 1;
    other ? this.zoom(apart([x, y]) / apart(before), ...other) : this.pan(x - before[0], y - before[1]);
    this.dragged += Math.hypot(x - before[0], y - before[1]);
    this.pointers.set(id, [x, y]);
  }

  nodeAt(x, y) {
    let [nearest, least] = [-1, RouteMap.REACH];
    for (let node = 0; node < plan.x.length; node++) {
      const distance = Math.hypot(this.left(node) - x, this.top(node) - y);
      if (distance < least) [nearest, least] = [node, distance];
    }
    return nearest;
  }

  left(node) {
    return (plan.x[node] - this.view.x) * this.view.scale + this.width / 2;
  }

  top(node) {
    return (plan.y[node] - this.view.y) * this.view.scale + this.height / 2;
  }

  isVisible(node) {
    return this.left(node) > -10 && this.left(node) < this.width + 10 && this.top(node) > -10 && this.top(node) < this.height + 10;
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  draw() {
    [this.width, this.height] = [this.canvas.clientWidth, this.canvas.clientHeight];
    [this.canvas.width, this.canvas.height] = [this.width * devicePixelRatio, this.height * devicePixelRatio];
    this.context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(this.context, { lineJoin: "round", font: "11px system-ui, sans-serif", textBaseline: "middle" });
    const visible = [...plan.x.keys()].filter(node => this.isVisible(node));
    const radius = Math.min(Math.max(45 / Math.sqrt(visible.length), 0.8), 4.5);
    const faintness = Math.min(Math.max(4 / plan.routes.length, 0.04), 0.4);
    for (const route of plan.routes) {
      this.drawRoute(route, this.selected ? "#cbd5e1" : route.colour, radius, faintness);
    }

    const labelled = this.selected ? this.selected.nodes.filter(node => this.isVisible(node)) : visible.filter(node => node > 0);
    const hasRoom = labelled.length <= RouteMap.MOST_LABELS;
    if (this.selected) this.drawRoute(this.selected, this.selected.colour, Math.max(radius, labelled.length < 40 ? 4.5 : 2.5), 0.6);
    if (hasRoom) this.drawLabels(labelled);
    this.drawMarks();
    if (plan.kmPerUnit) this.drawScale();
  }

  // The legs to and from the depot are faint, since they would hide the rest.
  drawRoute(route, colour, radius, faintness) {
    const { context } = this;
    Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: Math.max(1, radius * 0.45) });
    for (const [nodes, opacity] of [[[route.nodes.at(-1), 0, route.nodes[0]], faintness], [route.nodes, 1]]) {
      context.globalAlpha = opacity;
      context.beginPath();
      nodes.forEach(node => context.lineTo(this.left(node), this.top(node)));
      context.stroke();
    }

    // Dots this small look the same when they are square, and squares are much faster.
    for (const node of route.nodes.filter(stop => this.isVisible(stop))) {
      if (radius < 2) {
        context.fillRect(this.left(node) - radius, this.top(node) - radius, 2 * radius, 2 * radius);
      } else {
        this.circle(node, radius);
        context.fill();
      }
    }
  }

  // A label goes on the side where it covers no stop and no other label. If there is none, it waits for a closer zoom.
  drawLabels(nodes) {
    const { context } = this;
    const taken = [0, ...nodes].map(node => ({ x: this.left(node) - 4, y: this.top(node), width: 8 }));
    Object.assign(context, { strokeStyle: "#fff", fillStyle: "#334155", lineWidth: 3 });
    for (const node of nodes) {
      const id = plan.ids[node].length > 24 ? `${plan.ids[node].slice(0, 23)}…` : plan.ids[node];
      const text = this.selected ? `#${this.selected.nodes.indexOf(node) + 1} ${id}` : id;
      const [y, width] = [this.top(node), context.measureText(text).width];
      const isFree = x => x > 0 && x + width < this.width
        && !taken.some(box => Math.abs(box.y - y) < 11 && x < box.x + box.width + 2 && box.x < x + width + 2);
      const x = [this.left(node) + 8, this.left(node) - 8 - width].find(isFree);
      if (x !== undefined) {
        taken.push({ x, y, width });
        context.strokeText(text, x, y);
        context.fillText(text, x, y);
      }
    }
  }

  drawMarks() {
    const { context } = this;
    Object.assign(context, { strokeStyle: "#fff", fillStyle: "#0f172a", lineWidth: 4 });
    context.strokeRect(this.left(0) - 6, this.top(0) - 6, 12, 12);
    context.fillRect(this.left(0) - 6, this.top(0) - 6, 12, 12);
    if (this.marked) {
      Object.assign(context, { strokeStyle: "#0f172a", lineWidth: 2 });
      this.circle(this.marked, 8);
      context.stroke();
    }
  }

  drawScale() {
    const kmPerPixel = plan.kmPerUnit / this.view.scale;
    const km = niceStep(40 * kmPerPixel);
    this.context.fillStyle = "#475569";
    this.context.fillRect(14, this.height - 14, km / kmPerPixel, 2);
    this.context.fillText(km < 1 ? `${number(km * 1000)} m` : `${number(km)} km`, 14, this.height - 24);
  }

  circle(node, radius) {
    this.context.beginPath();
    this.context.arc(this.left(node), this.top(node), radius, 0, 2 * Math.PI);
  }
}
