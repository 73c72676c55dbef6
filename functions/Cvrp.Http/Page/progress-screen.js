// Follows a job: its cost and its bound, and its best routes on the map.
class ProgressScreen {
  static STAGES = {
    queued: "Waiting for its turn",
    roads: "Fetching the roads",
    tour: "Making a first plan",
    guesses: "Making a first plan",
    search: "Improving the plan",
    bound: "Proving the bound",
  };

  map = new RouteMap(node => this.map.mark(node));
  turn = 0;

  constructor(api) {
    this.api = api;
    byId("progress-split").prepend(this.map.card);
    byId("stop").onclick = attempt(async event => {
      // The button appears under the pointer, and the second half of a double click is not meant for it.
      if (event.detail > 1) return;
      await api.stop(this.id);
      byId("stop").disabled = true;
    });
  }

  // Resolves with the job's last status, or with null once the user has turned to another job.
  async follow(status, plan, colours) {
    const turn = ++this.turn;
    Object.assign(this, { id: status.id, samples: [], began: performance.now(), drawn: null, nextDrawing: 0, colours });
    this.map.card.classList.toggle("empty", !plan);
    if (plan) this.map.load(plan);
    while (!status.ended) {
      this.show(status);
      if (status.cost !== null && status.cost !== this.drawn && performance.now() > this.nextDrawing) this.drawRoutes(status, turn);

      // A short job is answered at once, and a long one is not asked more often than the eye needs.
      await new Promise(resolve => setTimeout(resolve, Math.min(100 + (performance.now() - this.began) / 10, 1500)));
      status = await this.statusAfter(status);
      if (turn !== this.turn) return null;
    }
    return status;
  }

  // The job goes on while the connection is down, so the page keeps asking.
  async statusAfter(status) {
    try {
      return await this.api.status(status.id);
    } catch (error) {
      if (error.status > 0 && error.status < 500) throw error;
      return { ...status, isStale: true };
    }
  }

  async drawRoutes({ id, cost }, turn) {
    const began = performance.now();
    this.nextDrawing = Infinity;

    // The next drawing makes up for one that fails.
    const data = await this.api.view(id).catch(() => null);
    if (turn !== this.turn) return;
    this.nextDrawing = performance.now() + 1000 + 3 * (performance.now() - began);
    if (!data) return;
    this.map.card.classList.remove("empty");
    const plan = new Plan(data, new Map(this.colours));
    if (this.drawn === null) this.map.load(plan);
    else this.map.showRoutes(plan);
    this.drawn = cost;
  }

  show({ name, stage, progress, cost, lowerBound, gap, cancelRequested, isStale }) {
    const seconds = (performance.now() - this.began) / 1000;
    const tell = (id, text) => byId(id).textContent !== text && (byId(id).textContent = text);
    tell("job-name", name);
    tell("stage", isStale ? "Waiting for the server" : cancelRequested ? "Stopping" : ProgressScreen.STAGES[stage] ?? "Finishing");
    tell("elapsed", `${Math.floor(seconds)} s`);
    tell("stop", cost === null ? "Stop" : "Stop and keep this plan");
    byId("stop").disabled = cancelRequested;
    byId("share").value = progress;

    // What is proved is never rounded in the plan's favour.
    const decimals = 10 ** (lowerBound >= 1 ? 3 : 3 - Math.floor(Math.log10(lowerBound || 1)));
    showHeadlines(byId("job-facts"), [
      ["Cost", cost === null ? "–" : number(cost)],
      ["Lower bound", lowerBound === null ? "–" : number(Math.floor(lowerBound * decimals) / decimals)],
      ["Proved gap", gap === null ? "–" : gap === 0 ? "optimal" : `≤ ${(Math.ceil(gap * 1e4) / 100).toFixed(2)}%`, "proof"],
    ]);
    this.samples.push({ seconds, cost, lowerBound });
    refill(byId("curves"), this.curves(progress > 0.05 ? seconds / progress : 0));
  }

  curves(expected) {
    const values = this.samples.flatMap(sample => [sample.cost, sample.lowerBound]).filter(isGiven);
    if (!values.length) return null;
    const [least, most] = rangeOf(values);
    const margin = (most - least) * 0.08 || most * 0.01 || 1;
    const end = Math.max(expected, this.samples.at(-1).seconds, 1);
    const size = { ...CHART, width: Math.max(byId("curves").clientWidth, 280), height: 280 };
    const { svg, x, y } = frame(Math.max(0, least - margin), most + margin, number, "The cost and the lower bound over time", size);
    for (const tick of ticks(0, end)) {
      svg.append(shape("text", { x: x(tick / end), y: size.height - 6, "text-anchor": "middle" }, `${number(tick)} s`));
    }
    for (const [member, colour] of [["lowerBound", GREEN], ["cost", BLUE]]) {
      const points = this.samples.filter(sample => sample[member] !== null).map(sample => [x(sample.seconds / end), y(sample[member])]);
      if (!points.length) continue;
      const d = points.map(([left, top], index) => (index ? `H${left}V${top}` : `M${left} ${top}`)).join("");
      svg.append(
        shape("path", { d, fill: "none", stroke: colour, "stroke-width": 2 }),
        shape("circle", { cx: points.at(-1)[0], cy: points.at(-1)[1], r: 4, fill: colour }));
    }
    return svg;
  }
}
