const CHART = { width: 640, height: 190, left: 66, right: 16, top: 10, bottom: 24 };
const [BLUE, GREEN, GREY] = ["#2563eb", "#059669", "#94a3b8"];
const note = text => element("p", {}, text);

// Each row is [label, value, colour, text]. The bars start at zero.
function bars(rows) {
  const longest = Math.max(...rows.map(row => row[1])) || 1;
  const cells = ([label, value, colour, text]) => [element("span", {}, label), bar(value / longest, colour), element("span", {}, text)];
  return element("div", { class: "bars" }, ...rows.flatMap(cells));
}

// A frame with a labelled y axis. x takes a share of the width, and y a value.
function frame(low, high, label, title, size = CHART) {
  const x = share => size.left + share * (size.width - size.left - size.right);
  const y = value => size.top + ((high - value) / (high - low)) * (size.height - size.top - size.bottom);
  const svg = shape("svg", { viewBox: `0 0 ${size.width} ${size.height}`, role: "img", "aria-label": title });
  for (const tick of ticks(low, high)) {
    svg.append(
      shape("line", { x1: x(0), x2: x(1), y1: y(tick), y2: y(tick), stroke: "#e2e8f0" }),
      shape("text", { x: x(0) - 8, y: y(tick) + 4, "text-anchor": "end" }, label(tick)));
  }
  return { svg, x, y };
}

function boundChart(plan) {
  const rows = [["This plan", plan.cost, BLUE, plan.priced(plan.cost)]];
  const guarantee = plan.ratio ? `Guaranteed in advance: at most ${plan.ratio} times the optimum. ${plan.reason}` : plan.reason;
  if (plan.lowerBound === null) return [bars(rows), note("No lower bound was computed for this plan."), note(guarantee)];
  rows.push(["Lower bound", +plan.lowerBound, GREEN, plan.priced(+plan.lowerBound)]);
  const verdict = plan.isOptimal ? "No plan is cheaper." : `No plan costs less than the bound, so at most ${plan.gap} is left to save.`;
  return [bars(rows), note(plan.boundMethod ? `${verdict} Method: ${plan.boundMethod}.` : verdict), note(guarantee)];
}

function fillChart(plan) {
  if (!plan.routes.length) return [note("No vehicle is needed.")];
  const { svg, x, y } = frame(0, 100, tick => `${tick}%`, "The fill of each vehicle");
  const routes = plan.routes.toSorted((a, b) => b.fill - a.fill);

  // Where there are more routes than pixels, a bar stands for several.
  const shown = routes.filter((_, index) => (routes.length - 1 - index) % Math.ceil(routes.length / 280) === 0);
  const width = (x(1) - x(0)) / Math.max(shown.length, 8);
  const hasRoom = shown.every(route => 6.5 * route.label.length + 8 < width);
  shown.forEach((route, index) => {
    const top = y(100 * route.fill);
    const box = { x: x(0) + (index + 0.12) * width, y: top, width: width * (shown.length > 80 ? 1.1 : 0.76), height: y(0) - top };
    const title = shape("title", {}, `${route.name}: ${percent(route.fill)}`);
    svg.append(shape("rect", { ...box, fill: shown.length > 40 ? BLUE : route.colour }, title));
    if (hasRoom) svg.append(shape("text", { x: box.x + box.width / 2, y: y(0) + 16, "text-anchor": "middle" }, route.label));
  });
  const measure = plan.hasVehicles ? "Each counts where its vehicle is fullest." : `A vehicle carries ${number(plan.capacity)}.`;
  return [svg, note(`The routes from fullest to emptiest. ${measure}`)];
}

function candidateChart(plan) {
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
    candidate.cost === null ? "no plan" : plan.priced(candidate.cost) + (candidate.feasible === false ? " (breaks a rule)" : ""),
  ]);
  rows.push(["This plan", plan.cost, BLUE, plan.priced(plan.cost)]);
  return [bars(rows), note("What each approximation algorithm gave, before any search.")];
}

// One line for each δ, from the coarsest grid of guesses to the finest.
function epsilonChart(plan) {
  const candidates = plan.candidates.filter(candidate => candidate.costByEpsilon.length);
  const grids = candidates.flatMap(candidate => candidate.costByEpsilon);
  const epsilons = [...new Set(grids.map(grid => grid.epsilon))].sort((a, b) => b - a);
  const [least, most] = rangeOf(grids.map(grid => grid.cost));
  const margin = (most - least) * 0.12 || most * 0.01 || 1;
  const { svg, x, y } = frame(least - margin, most + margin, number, "Average Greedy's cost for each ε");
  const across = epsilon => x((epsilons.indexOf(epsilon) + 0.5) / epsilons.length);
  for (const epsilon of epsilons) {
    svg.append(shape("text", { x: across(epsilon), y: CHART.height - 6, "text-anchor": "middle" }, `1/${number(1 / epsilon)}`));
  }
  const keys = candidates.map(({ delta, costByEpsilon }, index) => {
    const colour = Plan.COLOURS[index % Plan.COLOURS.length];
    const points = costByEpsilon.map(grid => `${across(grid.epsilon)},${y(grid.cost)}`).join(" ");
    svg.append(shape("polyline", { points, fill: "none", stroke: colour, "stroke-width": 2 }), ...costByEpsilon.map(grid =>
      shape("circle", { cx: across(grid.epsilon), cy: y(grid.cost), r: 3.5, fill: colour },
        shape("title", {}, `${plan.priced(grid.cost)} from ${number(grid.guesses)} guesses`))));
    return element("li", {}, swatch(colour), `δ = ${+delta.toFixed(3)}`);
  });
  return [svg, element("ul", { class: "legend" }, keys), note("A smaller ε tries more guesses.")];
}

function historyChart(plan) {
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
