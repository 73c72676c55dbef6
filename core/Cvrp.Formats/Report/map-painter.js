// Draws one frame of a RouteMap.
class MapPainter {
  static MOST_LABELS = 120;
  static PIXELS_PER_LABEL = 4000;

  constructor(map) {
    Object.assign(this, { map, plan: map.plan, context: map.canvas.getContext("2d") });
  }

  paint() {
    const { map, plan, context } = this;
    [map.canvas.width, map.canvas.height] = [map.width * devicePixelRatio, map.height * devicePixelRatio];
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context, { lineJoin: "round", lineCap: "round", font: "11px system-ui, sans-serif", textBaseline: "middle" });
    if (plan.isGeographic) map.backdrop?.draw(map, context);
    const visible = [...map.x.keys()].filter(node => !plan.depots.has(node) && this.isVisible(node));
    const radius = Math.min(Math.max(45 / Math.sqrt(visible.length + 1), 0.8), 4.5);
    const faintness = Math.min(Math.max(4 / plan.routes.length, 0.04), 0.4);
    for (const route of plan.routes) {
      this.drawRoute(route, map.selected ? "#cbd5e1" : route.colour, radius, faintness);
    }

    context.fillStyle = "#64748b";
    this.drawDots(visible.filter(node => !plan.routeOf[node] && !plan.reasons.has(node)), radius);
    this.drawLeftOut(visible.filter(node => plan.reasons.has(node)), Math.max(radius, 2.5));
    const labelled = map.selected ? map.selected.stops.filter(node => this.isVisible(node)) : visible;
    if (map.selected) this.drawRoute(map.selected, map.selected.colour, Math.max(radius, labelled.length < 40 ? 4.5 : 2.5), 0.6);
    const room = Math.min(MapPainter.MOST_LABELS, (map.width * map.height) / MapPainter.PIXELS_PER_LABEL);
    this.drawLabels([...plan.depots].slice(0, room).concat(labelled.length <= room ? labelled : []));
    this.drawMarks();
    if (plan.isGeographic) this.drawScale();
  }

  isVisible(node) {
    const [x, y] = this.map.pixelOf(node);
    return x > -10 && x < this.map.width + 10 && y > -10 && y < this.map.height + 10;
  }

  // Straight legs to and from a depot are faint, since they would hide the rest.
  drawRoute(route, colour, radius, faintness) {
    const { map, context } = this;
    const legs = map.legs.get(route);
    Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: Math.max(1, radius * 0.45) });
    for (const atDepot of [true, false]) {
      context.globalAlpha = atDepot ? faintness : 1;
      context.beginPath();
      for (const { points } of legs.filter(leg => leg.atDepot === atDepot)) {
        context.moveTo(map.left(points[0]), map.top(points[1]));
        for (let at = 2; at < points.length; at += 2) context.lineTo(map.left(points[at]), map.top(points[at + 1]));
      }
      context.stroke();
    }
    this.drawDots(route.stops.filter(node => this.isVisible(node)), radius);
  }

  // Dots this small look the same when they are square, and squares are much faster.
  drawDots(nodes, radius) {
    for (const [x, y] of nodes.map(node => this.map.pixelOf(node))) {
      if (radius < 2) this.context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      else this.circle(x, y, radius).fill();
    }
  }

  drawLeftOut(nodes, arm) {
    const { context } = this;
    Object.assign(context, { strokeStyle: nodes.length > 50 ? "#f0a8a8" : "#b91c1c", lineWidth: arm * 0.45 });
    context.beginPath();
    for (const [x, y] of nodes.map(node => this.map.pixelOf(node))) {
      for (const side of [-arm, arm]) {
        context.moveTo(x - arm, y - side);
        context.lineTo(x + arm, y + side);
      }
    }
    context.stroke();
  }

  // A label goes on the side where it covers no stop and no other label. If there is none, it waits for a closer zoom.
  drawLabels(nodes) {
    const { map, plan, context } = this;
    const taken = nodes.map(node => map.pixelOf(node)).map(([x, y]) => ({ x: x - 4, y, width: 8 }));
    Object.assign(context, { strokeStyle: "#fff", fillStyle: "#334155", lineWidth: 3 });
    for (const node of nodes) {
      const id = plan.ids[node].length > 24 ? `${plan.ids[node].slice(0, 23)}…` : plan.ids[node];
      const isDepot = plan.depots.has(node);
      const text = map.selected && !isDepot ? `#${map.selected.stops.indexOf(node) + 1} ${id}` : id;
      context.font = `${isDepot ? 600 : 400} 11px system-ui, sans-serif`;
      const [[left, y], width, gap] = [map.pixelOf(node), context.measureText(text).width, isDepot ? 11 : 8];
      const isFree = x => x > 0 && x + width < map.width
        && !taken.some(box => Math.abs(box.y - y) < 11 && x < box.x + box.width + 2 && box.x < x + width + 2);
      const x = [left + gap, left - gap - width].find(isFree);
      if (x !== undefined) {
        taken.push({ x, y, width });
        context.strokeText(text, x, y);
        context.fillText(text, x, y);
      }
    }
  }

  drawMarks() {
    const { map, context } = this;
    Object.assign(context, { strokeStyle: "#fff", fillStyle: "#0f172a", lineWidth: 4 });
    for (const [x, y] of [...this.plan.depots].map(node => map.pixelOf(node))) {
      context.strokeRect(x - 6, y - 6, 12, 12);
      context.fillRect(x - 6, y - 6, 12, 12);
    }
    Object.assign(context, { strokeStyle: "#0f172a", fillStyle: "#fde047", lineWidth: 2 });
    for (const [x, y] of map.pins) {
      this.circle(map.left(map.projection.x(x)), map.top(map.projection.y(y)), 6).fill();
      context.stroke();
    }
    if (map.marked >= 0) this.circle(...map.pixelOf(map.marked), 9).stroke();
  }

  drawScale() {
    const { map, context } = this;
    const kmPerPixel = map.projection.kmPerUnit(map.view.y) / map.view.scale;
    const km = niceStep(40 * kmPerPixel);
    Object.assign(context, { fillStyle: "#475569", font: "11px system-ui, sans-serif" });
    context.fillRect(14, map.height - 14, km / kmPerPixel, 2);
    context.fillText(km < 1 ? `${number(km * 1000)} m` : `${number(km)} km`, 14, map.height - 24);
  }

  circle(x, y, radius) {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    return this.context;
  }
}
