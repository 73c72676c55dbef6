const CHART = { width: 640, height: 190, left: 66, right: 16, top: 10, bottom: 24 };
const [BLUE, GREEN, GREY] = ["#2563eb", "#059669", "#94a3b8"];
const note = text => element("p", {}, text);

// The least of 1, 2, 5, 10, 20 and so on that is at least this.
function niceStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => factor * power >= least * (1 - 1e-9));
}

function ticks(low, high) {
  const step = niceStep((high - low) / 5);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

// Each row is [label, value, colour, text]. The bars start at zero.
function bars(rows) {
  const longest = Math.max(...rows.map(row => row[1])) || 1;
  const cells = ([label, value, colour, text]) => [element("span", {}, label), bar(value / longest, colour), element("span", {}, text)];
  return element("div", { class: "bars" }, ...rows.flatMap(cells));
}

// A frame with a labelled y axis. x takes a share of the width, and y a value.
function frame(low, high, label, title) {
  const x = share => CHART.left + share * (CHART.width - CHART.left - CHART.right);
  const y = value => CHART.top + ((high - value) / (high - low)) * (CHART.height - CHART.top - CHART.bottom);
  const svg = shape("svg", { viewBox: `0 0 ${CHART.width} ${CHART.height}`, role: "img", "aria-label": title });
  for (const tick of ticks(low, high)) {
    svg.append(
      shape("line", { x1: x(0), x2: x(1), y1: y(tick), y2: y(tick), stroke: "#e2e8f0" }),
      shape("text", { x: x(0) - 8, y: y(tick) + 4, "text-anchor": "end" }, label(tick)));
  }
  return { svg, x, y };
}

function boundChart() {
  const rows = [["This plan", plan.cost, BLUE, cost(plan.cost)]];
  const guarantee = plan.ratio ? `Guaranteed in advance: at most ${plan.ratio} times the optimum. ${plan.reason}` : plan.reason;
  if (plan.lowerBound === null) return [bars(rows), note("No lower bound was computed for this plan."), note(guarantee)];
  rows.push(["Lower bound", +plan.lowerBound, GREEN, cost(+plan.lowerBound)]);
  const verdict = plan.isOptimal ? "No plan is cheaper." : `No plan costs less than the bound, so at most ${plan.gap} is left to save.`;
  return [bars(rows), note(plan.boundMethod ? `${verdict} Method: ${plan.boundMethod}.` : verdict), note(guarantee)];
}

function fillChart() {
  if (!plan.routes.length) return [note("No vehicle is needed.")];
  const { svg, x, y } = frame(0, 100, tick => `${tick}%`, "The fill of each vehicle");
  const routes = plan.routes.toSorted((a, b) => b.load - a.load);

  // Where there are more routes than pixels, a bar stands for several.
  const shown = routes.filter((_, index) => (routes.length - 1 - index) % Math.ceil(routes.length / 280) === 0);
  const width = (x(1) - x(0)) / Math.max(shown.length, 8);
  shown.forEach((route, index) => {
    const top = y((100 * route.load) / plan.capacity);
    const box = { x: x(0) + (index + 0.12) * width, y: top, width: width * (shown.length > 80 ? 1.1 : 0.76), height: y(0) - top };
    const title = shape("title", {}, `Route ${route.number}: ${number(route.load)} of ${number(plan.capacity)}`);
    svg.append(shape("rect", { ...box, fill: shown.length > 40 ? BLUE : route.colour }, title));
    if (shown.length <= 24) svg.append(shape("text", { x: box.x + box.width / 2, y: y(0) + 16, "text-anchor": "middle" }, route.number));
  });
  return [svg, note(`The routes from fullest to emptiest. A vehicle carries ${number(plan.capacity)}.`)];
}

function candidateChart() {
  if (!plan.candidates.length) return [note("None of the paper's algorithms ran for this plan.")];
  const names = {
    itp: "δ-ITP",
    "matching-savings": "Matching Savings",
    "relative-greedy": "Relative Greedy",
    "average-greedy": "Average Greedy",
  };
  const rows = plan.candidates.map(candidate => [
    (names[candidate.algorithm] ?? candidate.algorithm) + (candidate.delta ? `, δ = ${+candidate.delta.toFixed(3)}` : ""),
    candidate.cost ?? 0,
    GREY,
    candidate.cost === null ? "no plan" : cost(candidate.cost) + (candidate.feasible === false ? " (breaks a rule)" : ""),
  ]);
  rows.push(["This plan", plan.cost, BLUE, cost(plan.cost)]);
  return [bars(rows), note("What each approximation algorithm gave, before any search.")];
}

function historyChart() {
  const { history } = plan;
  if (history.length < 2) return [note("The first plan was not improved on.")];
  const [least, most] = [+(plan.lowerBound ?? plan.cost), Math.max(...history.map(point => point.cost))];
  const margin = (most - least) * 0.08 || most * 0.01 || 1;
  const end = history.at(-1).seconds * 1.05 || 1;
  const { svg, x, y } = frame(Math.max(0, least - margin), most + margin, number, "The best cost over time");
  for (const tick of ticks(0, end)) {
    svg.append(shape("text", { x: x(tick / end), y: CHART.height - 6, "text-anchor": "middle" }, `${number(tick)} s`));
  }
  if (plan.lowerBound !== null) {
    svg.append(shape("line", { x1: x(0), x2: x(1), y1: y(least), y2: y(least), stroke: GREEN, "stroke-dasharray": "5 4" }));
  }
  const steps = history.map((point, index) => `${index ? "H" : "M"}${x(point.seconds / end)}${index ? "V" : " "}${y(point.cost)}`);
  svg.append(shape("path", { d: `${steps.join("")}H${x(1)}`, fill: "none", stroke: BLUE, "stroke-width": 2 }));
  return [svg, note(`The best plan so far${plan.lowerBound === null ? "" : ", and the final lower bound (dashed)"}.`)];
}
