// The top of the file, with each column's role to correct.
class ColumnTable {
  static NAMES = {
    id: "Name or id", demand: "Load", lat: "Latitude", lon: "Longitude", latlon: "Lat, lon", lonlat: "Lon, lat", xy: "X, Y",
    window: "Hours", deliverto: "Deliver to", allowed: "Vehicles allowed", vehicles: "Vehicle count", release: "Ready at",
  };

  // Only one column can have each of these.
  static SINGLE = ["id", "lat", "lon", "x", "y", "latlon", "lonlat", "xy", "type"];
  static ROWS = 3;

  // The roles that the user has chosen, by header.
  chosen = new Map();

  constructor(onChange) {
    this.onChange = onChange;
  }

  // The value of the option columns.
  get option() {
    return this.chosen.size ? JSON.stringify(Object.fromEntries(this.chosen)) : null;
  }

  show({ columns, roles }, faults) {
    const table = byId("columns");
    const focused = [...table.querySelectorAll("select")].indexOf(document.activeElement);
    const faulty = new Set(faults.flatMap(fault => fault.columns));
    const headers = columns.map((column, index) => column.header || `column ${index + 1}`);
    const styleOf = index => `text ${faulty.has(headers[index]) ? "faulty" : columns[index].role === "note" ? "unused" : ""}`;
    const selects = columns.map(({ role }, index) => {
      const onchange = event => this.choose(headers[index], event.target.value);
      const select = element("select", { "aria-label": `Role of ${headers[index]}`, onchange },
        roles.map(name => option(name, ColumnTable.NAMES[name] ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll("-", " "))));
      select.value = this.chosen.get(headers[index]) ?? role;
      return select;
    });
    const row = (tag, cells) => element("tr", {}, cells.map((cell, index) =>
      element(tag, { class: styleOf(index), title: typeof cell === "string" && cell }, cell)));
    const rows = (columns[0]?.values ?? []).slice(0, ColumnTable.ROWS).map((_, at) => columns.map(column => column.values[at]));
    refill(table.tHead, row("td", selects), row("th", headers));
    refill(table.tBodies[0], rows.map(cells => row("td", cells)));
    selects[focused]?.focus();
  }

  choose(header, role) {
    for (const [other, taken] of this.chosen) {
      if (taken === role && ColumnTable.SINGLE.includes(role)) this.chosen.delete(other);
    }
    this.chosen.set(header, role);
    this.onChange();
  }
}
