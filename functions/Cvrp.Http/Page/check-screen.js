// Shows how the server reads the file, and has it read again after every correction.
class CheckScreen {
  form = byId("check");
  columns = new ColumnTable(() => this.refresh());
  fleet = new FleetForm(() => this.refresh());
  map = new RouteMap(node => this.map.mark(node));
  file = null;
  turn = 0;

  // onJob gets the status of the job that the user starts, and the map of its stops.
  constructor(api, onJob) {
    this.api = api;
    byId("check-split").prepend(this.map.card);
    byId("options").onchange = event => event.target.name !== "time-limit" && this.refresh();
    byId("sheets").onchange = event => {
      this.sheet = event.target.value;
      this.columns.chosen.clear();
      this.refresh();
    };
    this.form.onsubmit = attempt(async () => {
      const reading = await this.read();
      if (reading?.error) byId("faults").scrollIntoView({ block: "nearest" });
      else if (reading && this.form.reportValidity()) await onJob(await api.submit(this.request()), this.stops);
    });
  }

  // A file of the same name is the same one, mended, so the corrections stay.
  async open(file) {
    if (file.name !== this.file?.name) {
      byId("options").querySelectorAll("input, select").forEach(input => input.name !== "time-limit" && this.clear(input));
      this.columns.chosen.clear();
      this.fleet.reset();
      this.sheet = null;
    }
    [this.file, this.stops] = [await copyOf(file), null];
    await this.read();
  }

  clear(input) {
    if (input.type === "checkbox") input.checked = false;
    else input.value = "";
  }

  request() {
    const form = new FormData();
    const values = { ...valuesOf(this.form), instance: this.file, sheet: this.sheet, columns: this.columns.option };
    Object.entries(values).forEach(([name, value]) => value && form.set(name, value));
    this.fleet.addTo(form);
    return form;
  }

  refresh() {
    showProblem(byId("problem"), null);
    this.read().catch(showFailure);
  }

  // Gives null if a later reading has overtaken this one.
  async read() {
    const turn = ++this.turn;
    this.form.ariaBusy = "true";
    try {
      const reading = await this.api.read(this.request());
      if (turn !== this.turn) return null;
      this.show(reading);
      return this.fleet.show(reading) ? await this.read() : reading;
    } finally {
      if (turn === this.turn) this.form.ariaBusy = "false";
    }
  }

  show(reading) {
    const faults = reading.error?.faults ?? [];
    const inOrders = fault => !fault.file || fault.file === reading.name;
    const placeOf = fault => this.fleet.placeOf(fault) ?? [!inOrders(fault) && fault.file, fault.place].filter(Boolean).join(", ");
    byId("file-name").textContent = reading.name;
    showProblem(byId("faults"), reading.error, placeOf);
    refill(byId("file-warnings"), listItems(reading.warnings));

    // The messages are those of the command line, and name its options.
    const messages = [reading.error?.message, ...reading.warnings].join(" ");
    byId("columns-advice").hidden = !messages.includes("--columns") || !reading.columns.length;
    byId("roads").open ||= /--(matrix|durations|decimal-mark)/.test(messages);
    showHeadlines(byId("file-facts"), reading.error ? [] : [
      ["Stops", number(reading.stops.length)],
      [reading.depots.length > 1 ? "Depots" : "Depot", number(reading.depots.length)],
      ["Total load", number(reading.stops.reduce((sum, stop) => sum + stop.demand, 0))],
    ]);
    byId("columns-card").hidden = !reading.columns.length && reading.sheets.length < 2;
    this.columns.show(reading, faults.filter(inOrders));
    this.fleet.mark(faults);
    this.showOptions(reading);

    // A fault among the vehicles says nothing against the stops that are on the map.
    if (!this.stops || !faults.length || faults.some(inOrders)) this.showMap(reading);
  }

  showOptions(reading) {
    const { sheet, speed, depot } = this.form.elements;
    byId("sheets").hidden = reading.sheets.length < 2;
    refill(sheet, reading.sheets.map(name => option(name)));
    sheet.value = reading.sheet ?? "";
    speed.required = reading.needs.includes("speed");
    byId("speed").hidden = !speed.required && !speed.value;
    depot.placeholder = reading.depots.map(place => place.id).join(", ");
    if (!reading.error) suggest(byId("places"), reading.stops.map(stop => stop.id));
  }

  showMap({ depots, stops, error }) {
    const places = [...depots, ...stops];
    const isDrawn = places.length > 0 && places.every(place => (place.lat ?? place.x) !== null);
    this.stops = !isDrawn ? null : new Plan({
      isGeographic: places[0].lat !== null,
      x: places.map(place => place.lon ?? place.x),
      y: places.map(place => place.lat ?? place.y),
      ids: places.map(place => place.id),
      demands: places.map(place => place.demand),
      depots: [...depots.keys()],
    });
    this.map.card.classList.toggle("empty", !isDrawn);
    const excuse = error ? "The stops appear here once the file can be read." : "These stops have no coordinates.";
    this.map.note.textContent = isDrawn ? "" : excuse;
    if (isDrawn) this.map.load(this.stops);
  }
}
