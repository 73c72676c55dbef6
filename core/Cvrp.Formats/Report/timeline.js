// Every vehicle's day on one axis, and below it one of them stop by stop, against the stops' windows.
class Timeline {
  static PAGE = 60;
  static CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720].map(minutes => 60 * minutes);

  // onPick gets a route, and perhaps one of its nodes.
  constructor(onPick) {
    this.onPick = onPick;
    this.days = element("div", { class: "lanes scroll days" });
    this.calls = element("div", { class: "lanes scroll calls" });
    this.title = element("h3");
    const kinds = { driving: "Driving", service: "Service", waiting: "Waiting", rest: "Break", reload: "Reload", window: "Window" };
    this.keys = Object.entries(kinds).map(([kind, text]) => element("li", {}, element("span", { class: kind }), text));
    this.card = element("section", { class: "card timeline" },
      element("div", { class: "heading" }, element("h2", {}, "Timeline"), element("ul", { class: "legend" }, this.keys)),
      this.days, this.title, this.calls);
    new ResizeObserver(() => this.plan?.hasTimes && this.card.clientWidth !== this.width && this.draw()).observe(this.card);
  }

  load(plan) {
    const routes = plan.routes.filter(route => route.times);
    Object.assign(this, { plan, routes, opened: routes[0], marked: -1, listed: Timeline.PAGE });
    this.card.hidden = !plan.hasTimes;
    if (!plan.hasTimes) return;
    const [first, last] = rangeOf(routes.flatMap(route => [route.times.departure, route.times.end]));
    const margin = (last - first) * 0.03 || 1;
    [this.from, this.to] = [Math.max(0, first - margin), last + margin];
    const kinds = new Set(routes.flatMap(route => this.stretchesOf(route)).map(stretch => stretch.kind));
    if (plan.windows.some(windows => windows.length)) kinds.add("window");
    this.keys.forEach(key => (key.hidden = !kinds.has(key.firstChild.className)));
    this.draw();
  }

  open(route, marked) {
    if (!route?.times) return;
    const hadFocus = this.days.contains(document.activeElement);
    Object.assign(this, { opened: route, marked });
    this.draw();
    const lane = this.days.querySelector("[aria-pressed=true]");
    if (hadFocus) lane.focus({ preventScroll: true });
    reveal(lane);
  }

  // A day's parts. Each belongs to the call that it leads up to; the way home has the index after the last.
  stretchesOf({ nodes, end, times }) {
    const stretches = [];
    const add = (call, kind, from, to, text) => stretches.push({ call, kind, from, to, text });
    times.calls.forEach(([arrival, start, departure], call) => {
      const [id, isDepot] = [this.plan.ids[nodes[call]], this.plan.depots.has(nodes[call])];
      add(call, "driving", times.calls[call - 1]?.[2] ?? times.departure, arrival, `Driving to ${id}`);
      if (start > arrival) add(call, "waiting", arrival, start, `Waiting at ${id}`);
      add(call, isDepot ? "reload" : "service", start, departure, isDepot ? `Reload at ${id}` : id);
    });
    const done = times.calls.at(-1)?.[2] ?? times.departure;
    if (end !== null) add(nodes.length, "driving", done, times.end, `Driving to ${this.plan.ids[end]}`);
    times.breaks.forEach(rest => add(rest.after, "rest", rest.start, rest.end, "Break"));
    return stretches;
  }

  draw() {
    const { plan, opened } = this;
    this.width = this.card.clientWidth;
    const least = (this.to - this.from) / Math.max(3, (this.width - 240) / 75);
    const onClock = Timeline.CLOCK_STEPS.find(step => step >= least) ?? 86400 * Math.ceil(least / 86400);
    this.ticks = ticks(this.from, this.to, plan.usesClock ? onClock : niceStep(least));
    const shown = this.routes.filter((route, index) => index < this.listed || route === opened);
    const more = () => {
      this.listed += Timeline.PAGE;
      this.draw();
    };
    const { scrollTop } = this.days;
    refill(this.days, this.axis(), shown.map(route => this.dayLane(route)),
      shown.length < this.routes.length && button("Show more vehicles", more, { class: "more" }));
    this.days.scrollTop = scrollTop;

    const stretches = this.stretchesOf(opened);
    const total = kind => stretches.reduce((sum, stretch) => sum + (stretch.kind === kind ? stretch.to - stretch.from : 0), 0);
    const facts = [count(opened.stops.length, "stop"), `day ${plan.span(opened.times.end - opened.times.departure)}`,
      total("waiting") > 0 && `waiting ${plan.span(total("waiting"))}`];
    refill(this.title, swatch(opened.colour), opened.name, element("small", {}, facts.filter(Boolean).join(" · ")));
    const byCall = [...opened.nodes, opened.end].map(() => []);
    stretches.forEach(stretch => byCall[stretch.call].push(stretch));
    refill(this.calls, this.axis(), byCall.map((own, call) => own.length > 0 && this.callLane(opened, call, own)));
  }

  dayLane(route) {
    const { departure, end } = route.times;
    const attributes = { type: "button", class: "lane", "aria-pressed": `${route === this.opened}`, onclick: () => this.onPick(route) };
    return element("button", attributes,
      element("span", { class: "label", title: route.name }, swatch(route.colour), route.name),
      this.strip(route, this.stretchesOf(route)),
      element("span", { class: "when" }, this.plan.between(departure, end)));
  }

  callLane(route, call, stretches) {
    const { plan } = this;
    const node = route.nodes[call] ?? route.end;
    const windows = (plan.windows[node] ?? []).map(([from, to]) => ({ kind: "window", from, to, text: "Window" }));
    const order = call === route.nodes.length ? "End" : plan.depots.has(node) ? "Reload" : route.stops.indexOf(node) + 1;
    const [arrival, start, departure] = route.times.calls[call] ?? [];
    const caption = node === null ? "" : plan.captionOf(node);
    return element("div", { class: node === this.marked ? "lane marked" : "lane", onclick: () => this.onPick(route, node ?? -1) },
      element("span", { class: "label", title: `${plan.ids[node] ?? ""} ${caption}` },
        element("small", {}, order), plan.ids[node] ?? "Break", caption && element("small", {}, caption)),
      this.strip(route, [...windows, ...stretches]),
      element("span", { class: "when" }, arrival === undefined ? plan.time(route.times.end) : plan.between(start, departure)));
  }

  axis() {
    const labels = this.ticks.map(tick => element("span", { style: { left: this.share(tick) } }, this.plan.time(tick)));
    return element("div", { class: "lane axis", "aria-hidden": "true" }, element("span"), element("span", { class: "strip" }, labels));
  }

  strip(route, stretches) {
    const block = ({ kind, from, to, text }) => element("span", {
      class: kind,
      title: `${text}: ${this.plan.between(from, to)}`,
      style: { left: this.share(from), width: `calc(${this.share(to ?? Infinity)} - ${this.share(from)})` },
    });
    return element("span", { class: "strip", style: { color: route.colour } },
      this.ticks.map(tick => element("span", { class: "tick", style: { left: this.share(tick) } })), stretches.map(block));
  }

  share(time) {
    return `${(100 * Math.min(Math.max((time - this.from) / (this.to - this.from), 0), 1)).toFixed(3)}%`;
  }
}
