// An ended job's plan, to look at, to download and to change.
class PlanScreen {
  // Each is [its label, its query, whether a plan has it].
  static FORMATS = [
    ["Report (HTML)", { format: "html" }],
    ["Driver sheets (CSV)", { format: "csv" }],
    ["Driver sheets (CSV with semicolons)", { format: "csv", "csv-separator": ";" }],
    ["Navigation (GPX)", { format: "gpx" }, plan => plan.isGeographic],
    ["Map data (GeoJSON)", { format: "geojson" }, plan => !plan.isSchematic],
    ["Picture (SVG)", { format: "svg" }],
    ["Plan (JSON)", { format: "json" }],
  ];

  // onJob gets the status of the job to turn to, and the plan to show while that job runs.
  constructor(api, onJob) {
    this.api = api;
    this.change = new ChangeForm(async change => onJob(await api.change(this.status.id, change), this.view.plan));
    this.view = new PlanView(byId("plan"), node => this.change.buttonOf(this.view.plan, node));
    byId("download").onclick = attempt(() => this.download({ format: "xlsx" }));
    byId("undo").onclick = attempt(async () => onJob(await api.status(this.status.amends), this.view.plan));
    document.addEventListener("click", event => byId("formats").contains(event.target) || (byId("formats").open = false));
    byId("formats").onkeydown = event => event.key === "Escape" && this.closeMenu();
  }

  show(status, plan) {
    this.status = status;
    byId("plan-state").textContent = status.amends ? "Changed plan" : status.state === "cancelled" ? "Plan, stopped early" : "Plan";
    byId("plan-name").textContent = status.name;
    byId("undo").hidden = !status.amends;
    showHeadlines(byId("plan-facts"), headlinesOf(plan));
    refill(byId("plan-warnings"), listItems(plan.warnings));
    const formats = PlanScreen.FORMATS.filter(([, , isOffered]) => isOffered?.(plan) ?? true);
    refill(byId("formats").lastElementChild, formats.map(([label, query]) => button(label, attempt(() => {
      this.closeMenu();
      return this.download(query);
    }))));
    this.view.load(plan);
    this.change.load(this.view);
  }

  closeMenu() {
    byId("formats").open = false;
    byId("formats").firstElementChild.focus();
  }

  // A plain link could carry the key only in its address.
  async download(query) {
    const href = URL.createObjectURL(await this.api.download(this.status.id, query));
    element("a", { href, download: `${this.status.name.replace(/\.[^.]*$/, "")}-plan.${query.format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
