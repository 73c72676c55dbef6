// What ReportData.cs writes, with the look-ups and the wording that the views share. Without routes it is a map of stops.
class Plan {
  // The same as in RouteMap.cs.
  static COLOURS = [
    "#2563eb", "#ea580c", "#059669", "#db2777", "#7c3aed", "#ca8a04", "#0891b2", "#dc2626", "#65a30d", "#92400e", "#475569",
  ];

  routes = [];
  unserved = [];
  columns = [];
  windows = [];
  moreDemands = [];
  pickups = [];
  routeOf = [];

  // Plans that are given the same map of colours show a vehicle in the same colour.
  constructor(data, colours = new Map()) {
    Object.assign(this, data);
    this.depots = new Set(data.depots);
    this.reasons = new Map(this.unserved.map(left => [left.node, left.reason]));
    this.routes.forEach((route, index) => {
      route.number = index + 1;
      route.label = route.vehicle ?? `${route.number}`;
      route.name = !route.vehicle ? `Route ${route.number}` : /^\d+$/.test(route.vehicle) ? `Vehicle ${route.vehicle}` : route.vehicle;
      if (!colours.has(route.label)) colours.set(route.label, Plan.COLOURS[colours.size % Plan.COLOURS.length]);
      route.colour = colours.get(route.label);
      route.stops = route.nodes.filter(node => !this.depots.has(node));
      route.stops.forEach(node => (this.routeOf[node] = route));
    });
    this.hasVehicles = this.routes.some(route => route.vehicle);
    this.hasTimes = this.routes.some(route => route.times);

    // A planner knows a stop by a name or a town sooner than by its id. That is mostly the first of their columns that varies.
    this.captions = this.columns.find(column => new Set(column.cells.filter(Boolean)).size > 2)?.cells;

    // A column of costs has the same decimals in every row.
    const decimals = this.routes.every(route => Number.isInteger(route.cost)) ? 0 : this.cost < 100 ? 3 : 1;
    this.aligned = new Intl.NumberFormat("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).format;
  }

  priced(value) {
    return `${number(value)} ${this.unit ?? ""}`.trim();
  }

  // Such as 08:40, or 01:30+1 on the next day.
  time(value) {
    if (!this.usesClock) return number(+value.toFixed(value < 10 ? 3 : 1));
    const minutes = Math.round(value / 60);
    const two = digits => `${digits}`.padStart(2, "0");
    return `${two(Math.floor(minutes / 60) % 24)}:${two(minutes % 60)}${minutes >= 1440 ? `+${Math.floor(minutes / 1440)}` : ""}`;
  }

  span(length) {
    if (!this.usesClock) return this.time(length);
    const minutes = Math.round(length / 60);
    if (length < 59.5) return `${Math.round(length)} s`;
    return [minutes >= 60 && `${Math.floor(minutes / 60)} h`, minutes % 60 > 0 && `${minutes % 60} min`].filter(Boolean).join(" ");
  }

  // A window that never closes has null for its end.
  between(from, to) {
    return to === null ? `from ${this.time(from)}` : `${this.time(from)}–${this.time(to)}`;
  }

  hoursOf(node) {
    return (this.windows[node] ?? []).map(window => this.between(...window)).join(", ");
  }

  captionOf(node) {
    return this.captions?.[node] ?? "";
  }
}
