// Collects orders to add and to cancel, until the user re-plans.
class ChangeForm {
  added = [];
  cancelled = new Set();

  // onReplan gets the body of a change.
  constructor(onReplan) {
    byId("open-change").onclick = () => {
      this.open(byId("change").hidden);
      byId("cancel-order").elements.stop.focus();
    };
    byId("cancel-order").onsubmit = attempt(event => this.cancelTyped(event.target));
    byId("add-order").onsubmit = attempt(event => this.addTyped(event.target));
    byId("replan").onsubmit = attempt(event => onReplan({ add: this.added, cancel: [...this.cancelled], options: valuesOf(event.target) }));
  }

  load(view) {
    const { plan } = view;
    Object.assign(this, { view, plan, added: [], cancelled: new Set() });
    this.axes = plan.isGeographic ? { lat: "Latitude", lon: "Longitude" } : { x: "X", y: "Y" };
    this.orders = new Set(plan.ids.filter((_, node) => !plan.depots.has(node)));
    suggest(byId("orders"), [...this.orders]);
    byId("now").hidden = !plan.hasTimes;
    byId("replan").reset();
    byId("replan").elements.now.placeholder = plan.usesClock ? "10:30" : "";
    this.drawAddForm();
    this.open(false);
    this.draw();
  }

  open(isOpen) {
    byId("change").hidden = !isOpen;
    byId("open-change").ariaExpanded = `${isOpen}`;
    if (!isOpen) this.pick(false);
  }

  // The button beside a stop in the plan's tables.
  buttonOf(plan, node) {
    const id = plan.ids[node];
    const control = button("", () => this.toggle(id), { class: "link cancel", "data-stop": id });
    this.label(control);
    return control;
  }

  label(control) {
    control.textContent = this.cancelled.has(control.dataset.stop) ? "Keep" : "Cancel";
    control.ariaLabel = `${control.textContent} ${control.dataset.stop}`;
    control.classList.toggle("undone", this.cancelled.has(control.dataset.stop));
  }

  toggle(id) {
    if (!this.cancelled.delete(id)) this.cancelled.add(id);
    this.open(true);
    this.draw();
  }

  cancelTyped(form) {
    const { stop } = form.elements;
    const id = [stop.value, stop.value.trim()].find(text => this.orders.has(text));
    if (id === undefined) return refuse(stop, "The plan has no such stop.");
    this.cancelled.add(id);
    form.reset();
    this.draw();
  }

  drawAddForm() {
    const { plan } = this;
    const input = (name, attributes) => element("input", { name, autocomplete: "off", ...attributes });
    const amount = { type: "number", step: "any" };
    const time = example => ({ placeholder: plan.usesClock && example, ...(!plan.usesClock && amount) });
    this.picker = button("Pick on the map", () => this.pick(!this.view.onPlace), { class: "link" });
    byId("add-order").hidden = plan.isSchematic;
    refill(byId("add-order"),
      element("div", { class: "heading" }, element("h2", {}, "Add an order"), this.picker),
      element("div", { class: "fields tight" },
        field("Name", input("name", { required: true })),
        Object.entries(this.axes).map(([name, label]) => field(label, input(name, { ...amount, required: true }))),
        plan.loads.map((label, index) => field(label, input(`load-${index}`, { ...amount, min: 0, required: index === 0 }))),
        plan.hasTimes && field("Opens", input("opens", time("09:00"))),
        plan.hasTimes && field("Closes", input("closes", time("12:00"))),
        plan.hasTimes && field(plan.usesClock ? "Service (min)" : "Service", input("service", { ...amount, min: 0 })),
        element("button", {}, "Add it")));
  }

  pick(isPicking) {
    const fill = ([x, y]) => {
      const { elements } = byId("add-order");
      const values = { x, y, lon: x, lat: y };
      Object.keys(this.axes).forEach(name => (elements[name].value = +values[name].toPrecision(7)));
      this.pick(false);
      this.draw([x, y]);
      elements.name.focus();
    };
    this.view.onPlace = isPicking ? fill : null;
    this.view.map.card.classList.toggle("picking", isPicking);
    this.picker.textContent = isPicking ? "Now click its place on the map" : "Pick on the map";
  }

  addTyped(form) {
    const { name, opens, closes, service, ...values } = valuesOf(form);
    if (!name || this.plan.ids.includes(name) || this.added.some(order => order.id === name)) {
      return refuse(form.elements.name, "Give a name that no other stop has.");
    }
    const loads = this.plan.loads.map((_, index) => +(values[`load-${index}`] ?? 0));
    const time = text => (this.plan.usesClock ? text : +text);
    this.added.push({
      id: name,
      ...Object.fromEntries(Object.keys(this.axes).map(axis => [axis, +values[axis]])),
      demand: loads.length > 1 ? loads : loads[0],
      ...((opens || closes) && { window: [opens ? time(opens) : time(this.plan.usesClock ? "00:00" : 0), closes ? time(closes) : null] }),
      ...(service && { service: this.plan.usesClock ? `${service} min` : +service }),
    });
    form.reset();
    form.elements.name.focus();
    this.draw();
  }

  // picked is the place of an order that is still being typed.
  draw(picked) {
    const chip = (kind, verb, id, undo) => element("li", { class: kind }, `${verb} `, element("b", {}, id), button("×", () => {
      undo();
      this.draw();
      byId("cancel-order").elements.stop.focus();
    }, { class: "link", "aria-label": `Do not ${verb.toLowerCase()} ${id}` }));
    const chips = [
      ...[...this.cancelled].map(id => chip("loss", "Cancel", id, () => this.cancelled.delete(id))),
      ...this.added.map((order, index) => chip("gain", "Add", order.id, () => this.added.splice(index, 1))),
    ];
    refill(byId("pending"), chips.length ? chips : element("li", { class: "none" }, "No changes yet"));
    byId("replan").querySelector(".primary").disabled = !chips.length;
    document.querySelectorAll("button.cancel").forEach(control => this.label(control));
    this.view.map.pins = this.added.map(order => [order.lon ?? order.x, order.lat ?? order.y]).concat(picked ? [picked] : []);
    this.view.map.redraw();
  }
}
