// The vehicles: those of the orders' file, those of a table of their own, or those that the user types.
class FleetForm {
  static FILE = "vehicles.csv";
  static NUMBER = { type: "number", min: 0, step: "any" };

  // Each is [its header in the table that is sent, its label, its input's attributes].
  static MORE = [
    ["Fixed cost", "Fixed cost", FleetForm.NUMBER],
    ["Distance cost", "Cost per distance", { ...FleetForm.NUMBER, placeholder: "1" }],
    ["Max stops", "Most stops", { type: "number", min: 1 }],
    ["Break", "Break", { placeholder: "30 min" }],
    ["Break window", "Break starts within", { placeholder: "11:30-13:30" }],
    ["Max hours", "Longest day", { placeholder: "8 h" }],
    ["Skills", "Skills", { placeholder: "fridge, lift" }],
  ];

  stored = remembered("localStorage", "vehicles");

  // Each row is a kind of vehicle, with its cells by header.
  rows = this.stored.get() ?? [{}];

  constructor(onChange) {
    this.onChange = onChange;
    this.picker = element("input", { type: "file", hidden: true, onchange: () => this.take(this.picker.files[0]) });
    this.reset();
  }

  reset() {
    Object.assign(this, { isTyped: false, table: null, fileHasOwn: false, loads: [], depots: [], shape: null });
  }

  get capacities() {
    return this.loads.length > 1 ? this.loads.map(load => [`Capacity ${load}`, load]) : [["Capacity", "Capacity"]];
  }

  // Returns whether the file must be read again, because vehicles that were typed on an earlier day now apply.
  show(reading) {
    const starts = !this.isTyped && !this.table && reading.needs.includes("capacity");
    this.isTyped ||= starts;
    if (!this.isTyped && !this.table && !reading.error) this.fileHasOwn = reading.vehicles.length > 0;
    this.loads = reading.columns.filter(column => column.role === "demand").map(column => column.header);
    if (!reading.error) this.depots = reading.depots.map(depot => depot.id);
    this.reading = reading;
    this.draw();
    return starts && this.isComplete;
  }

  get isComplete() {
    return this.rows.every(row => this.capacities.every(([header]) => row[header]));
  }

  // Adds the vehicles to a request. One nameless kind goes as options, because the solver has a faster way for that simple case.
  addTo(form) {
    if (this.table) form.set("fleet", this.table);
    if (!this.isTyped || !this.isComplete) return;
    const rows = this.rows.map(row => Object.fromEntries(this.fields.map(([header]) => [header, this.cellOf(row, header)])));
    const headers = Object.keys(rows[0]).filter(header => rows.some(row => row[header]));
    const options = { Capacity: "capacity", Count: "vehicles", "Fixed cost": "vehicle-cost" };
    if (rows.length === 1 && !this.fileHasOwn && headers.every(header => header in options)) {
      headers.forEach(header => form.set(options[header], rows[0][header]));
      return;
    }

    const columns = [...new Set(["Name", "Count", ...headers])];
    const isNumber = header => this.fields.find(([name]) => name === header)[2].type === "number";
    const spelled = (header, cell) => (isNumber(header) && form.get("decimal-mark") === "comma" ? cell.replace(".", ",") : cell);
    const nameOf = index => (rows.length > 1 ? `kind ${index + 1}` : "vehicle");
    const cells = (row, index) => ({ ...row, Name: row.Name || nameOf(index), Count: row.Count || "any" });
    const lines = [columns, ...rows.map(cells).map(row => columns.map(header => spelled(header, row[header])))];
    const text = lines.map(line => line.map(cell => `"${cell.replaceAll('"', '""')}"`).join(",")).join("\n");
    form.set("fleet", new File([text], FleetForm.FILE));
  }

  // A depot that was chosen for another day's file counts as not chosen, which is also what the form shows.
  cellOf(row, header) {
    const choices = this.fields.find(([name]) => name === header)[2].choices;
    return !choices || choices.some(([value]) => value === row[header]) ? (row[header] ?? "").trim() : "";
  }

  get fields() {
    const depots = this.depots.map(id => [id, id]);
    return [
      ["Name", "Name", { placeholder: "van" }],
      ["Count", "How many", { type: "number", min: 1, placeholder: "any" }],
      ...this.capacities.map(([header, label]) => [header, label, { ...FleetForm.NUMBER, required: true }]),
      ["Shift", "Shift", { placeholder: "07:00-16:00" }],
      ["Start depot", "Starts at", { choices: [["", this.depots[0] ?? "The depot"], ...depots.slice(1)] }],
      ["End depot", "Ends at", { choices: [["", "Its start"], ["open", "Its last stop"], ...(depots.length > 1 ? depots : [])] }],
      ["Reload", "Reloads", { choices: [["", "Never"], ["yes", "At its start"]] }],
      ...FleetForm.MORE,
    ];
  }

  // Fields are rebuilt only when there are others, so that a reading that arrives does not disturb the typing.
  draw() {
    const isListed = this.table || (!this.isTyped && this.fileHasOwn);
    const shape = JSON.stringify(isListed ? [this.table?.name, this.reading.vehicles] : [this.fields, this.rows.length, this.fileHasOwn]);
    if (shape === this.shape) return;
    this.shape = shape;
    const focused = document.activeElement;
    const [kind, header] = [this.fieldsets.indexOf(focused.closest("fieldset")), focused.dataset.header];
    const source = this.table ? `From ${this.table.name}` : isListed ? "From the file" : "";
    const actions = [
      isListed ? button("Enter other vehicles", () => this.type(), { id: "type-vehicles" }) : button("Add a kind", () => this.add()),
      button("Load a table", () => this.picker.click()),
      !isListed && this.fileHasOwn && button("Use the file's", () => this.take(null)),
    ];
    refill(byId("fleet"),
      element("div", { class: "heading" }, element("h2", {}, "Vehicles"), element("small", {}, source)),
      !isListed && this.fileHasOwn
        && element("p", { class: "note" }, "These replace the file's vehicles. Only the rules shown here apply."),
      isListed ? this.list() : this.rows.map((row, index) => this.fieldset(row, index)),
      element("div", { class: "row foot" }, actions, this.picker));
    [...this.fieldsets[kind]?.elements ?? []].find(control => header && control.dataset.header === header)?.focus();
  }

  get fieldsets() {
    return [...byId("fleet").querySelectorAll("fieldset")];
  }

  list() {
    const clock = new Plan({ usesClock: this.reading.usesClock });
    const columns = [
      ["Name", kind => kind.id || "Vehicle"],
      ["How many", kind => kind.count ?? "any"],
      ["Capacity", kind => kind.capacities.map(number).join(" / ")],
      ["Shift", kind => (kind.shift ? clock.between(...kind.shift) : "")],
      ["Starts at", kind => (this.depots.length > 1 ? kind.start : "")],
      ["Skills", kind => kind.skills.join(", ")],
    ].filter(([, cell]) => this.reading.vehicles.some(kind => cell(kind) !== ""));
    const row = (tag, cells) => element("tr", {}, cells.map(cell => element(tag, { class: "text" }, cell)));
    return element("div", { class: "scroll" }, element("table", {},
      element("thead", {}, row("th", columns.map(([header]) => header))),
      element("tbody", {}, this.reading.vehicles.map(kind => row("td", columns.map(([, cell]) => cell(kind)))))));
  }

  fieldset(row, index) {
    const controls = this.fields.map(([header, label, { choices, ...attributes }]) => {
      const control = choices
        ? element("select", {}, choices.map(choice => option(...choice)))
        : element("input", { autocomplete: "off", ...attributes });
      control.value = this.cellOf(row, header);
      control.dataset.header = header;
      control.oninput = () => (row[header] = control.value);
      control.onchange = () => this.changed();
      return field(label, control);
    });
    const main = 3 + this.capacities.length;
    const remove = () => {
      this.rows.splice(index, 1);
      this.changed();
      byId("fleet").querySelector("input").focus();
    };
    return element("fieldset", { "aria-label": `Kind of vehicle ${index + 1}` },
      element("div", { class: "fields" }, controls.slice(0, main)),
      element("details", { open: controls.slice(main).some(label => label.control.value) },
        element("summary", {}, "Depots, costs, breaks and skills"), element("div", { class: "fields" }, controls.slice(main))),
      this.rows.length > 1 && button("Remove", remove, { class: "link remove" }));
  }

  add() {
    this.rows.push({});
    this.changed();
    byId("fleet").querySelector("fieldset:last-of-type input").focus();
  }

  // Starts from what is listed.
  type() {
    const { vehicles, usesClock } = this.reading;
    const time = value => (usesClock ? new Plan({ usesClock }).time(value % 86400) : `${value}`);
    const rows = vehicles.map(kind => ({
      Name: kind.id,
      Count: `${kind.count ?? ""}`,
      ...Object.fromEntries(this.capacities.map(([header], index) => [header, `${kind.capacities[index] ?? ""}`])),
      Shift: kind.shift?.[1] ? kind.shift.map(time).join("-") : "",
      "Start depot": kind.start ?? "",
      "End depot": kind.end === kind.start ? "" : kind.end ?? "open",
      "Fixed cost": `${kind.fixedCost || ""}`,
      Skills: kind.skills.join(", "),
    }));
    Object.assign(this, { rows: rows.length ? rows : [{}], table: null });
    this.changed();
    byId("fleet").querySelector("input").focus();
  }

  changed() {
    this.isTyped = true;
    this.stored.set(this.rows);
    this.draw();
    this.onChange();
  }

  async take(file) {
    Object.assign(this, { table: file && (await copyOf(file)), isTyped: false });
    this.picker.value = "";
    this.onChange();
  }

  // The typed table has its header in row 1.
  placeOf(fault) {
    return this.isTyped && fault.file === FleetForm.FILE ? (fault.row > 1 ? `Kind of vehicle ${fault.row - 1}` : "Vehicles") : null;
  }

  mark(faults) {
    this.fieldsets.forEach((fieldset, index) =>
      fieldset.classList.toggle("faulty", faults.some(fault => this.placeOf(fault) && fault.row === index + 2)));
  }
}
