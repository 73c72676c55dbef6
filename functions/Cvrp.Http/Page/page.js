// Leads from screen to screen. The address names the job, so that a reload or a colleague finds the plan again.
class Page {
  static SAMPLE = "fleet.xlsx";

  api = new Api();
  check = new CheckScreen(this.api, (status, stops) => this.follow(status, stops, new Map()));
  progress = new ProgressScreen(this.api);
  result = new PlanScreen(this.api, (status, plan) => this.follow(status, plan, this.colours));
  streets = new StreetMap([this.check.map, this.progress.map, this.result.view.map]);
  screen = "start";

  // The screen behind the third step: progress, plan, or null.
  jobScreen = null;

  constructor() {
    byId("to-start").onclick = () => this.show("start");
    byId("to-check").onclick = () => this.show("check");
    byId("to-plan").onclick = () => this.show(this.jobScreen);
    byId("open-streets").onclick = () => this.streets.choose();
    byId("choose").onclick = byId("choose-again").onclick = () => byId("file").click();
    byId("file").onchange = attempt(({ target }) => this.open(target.files[0]).finally(() => (target.value = "")));
    byId("sample").onclick = attempt(async () => this.open(new File([await (await fetch(`page/${Page.SAMPLE}`)).blob()], Page.SAMPLE)));
    this.acceptDrops();
    window.onhashchange = attempt(() => this.resume());
    this.showSteps();
    window.onhashchange();
  }

  acceptDrops() {
    const isOver = state => document.body.classList.toggle("dropping", state);
    const hasFiles = event => event.dataTransfer.types.includes("Files") && !event.target.matches?.("input[type=file]");
    const open = attempt(event => this.open(event.dataTransfer.files[0]));
    document.ondragover = event => {
      isOver(hasFiles(event));
      if (hasFiles(event)) event.preventDefault();
    };
    document.ondragleave = () => isOver(false);
    document.ondrop = event => {
      isOver(false);
      if (hasFiles(event)) open(event);
    };
  }

  async open(file) {
    if (!file) return;
    await this.check.open(file);
    byId("to-check").disabled = false;
    this.show("check");
  }

  async resume() {
    const id = /^#job=([\w-]+)$/.exec(location.hash)?.[1];
    if (id) this.follow(await this.api.status(id), null, new Map());
  }

  // Returns at once, so that the button that started the job is free for another.
  follow(status, plan, colours) {
    this.colours = colours;
    history.replaceState(null, "", `#job=${status.id}`);
    this.jobScreen = "progress";
    if (!status.ended) this.show("progress");
    this.finish(status, plan).catch(error => this.fail(status, error));
  }

  async finish(first, plan) {
    const status = await this.progress.follow(first, plan, this.colours);
    if (!status) return;
    if (status.error) return this.fail(status, status.error);
    const data = await this.api.view(status.id);
    if (status.id !== this.progress.id) return;
    this.result.show(status, new Plan(data, this.colours));
    this.jobScreen = "plan";
    if (first.ended || this.screen === "progress") this.show("plan");
  }

  // A change that fails leaves its earlier plan as it was, with the orders that were typed.
  fail(status, problem) {
    const earlier = status.amends && this.result.status;
    history.replaceState(null, "", earlier ? `#job=${earlier.id}` : location.pathname);
    this.jobScreen = earlier ? "plan" : null;
    this.show(earlier ? "plan" : byId("to-check").disabled ? "start" : "check");
    showFailure(problem);
  }

  show(screen) {
    this.screen = screen;
    showProblem(byId("problem"), null);
    document.querySelectorAll(".screen").forEach(section => (section.hidden = section.id !== screen));
    this.showSteps();
    scrollTo(0, 0);
    byId(screen).querySelector("h1").focus({ preventScroll: true });
  }

  showSteps() {
    const current = `to-${this.screen === "progress" ? "plan" : this.screen}`;
    document.querySelectorAll("nav button").forEach(step => (step.ariaCurrent = step.id === current ? "step" : null));
    byId("to-plan").disabled = !this.jobScreen;
  }
}

const page = new Page();
