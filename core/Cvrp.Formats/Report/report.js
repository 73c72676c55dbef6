const plan = new Plan(JSON.parse(byId("data").textContent));
const view = new PlanView(byId("plan"));

document.title = `${plan.name} · route plan`;
byId("name").textContent = plan.name;
showHeadlines(byId("headlines"), headlinesOf(plan));
refill(byId("warnings"), plan.warnings.map(warning => element("li", {}, warning)));
view.load(plan);

// The charts are drawn at their cards' width, so that their text keeps its size.
const charts = {
  bound: boundChart,
  fill: fillChart,
  history: historyChart,
  ...(plan.candidates.length > 0 && { candidates: candidateChart }),
  ...(plan.candidates.some(candidate => candidate.costByEpsilon.length > 1) && { epsilon: epsilonChart }),
};
Object.keys(charts).forEach(id => (byId(id).parentNode.hidden = false));
byId("charts").classList.toggle("odd", Object.keys(charts).length % 2 === 1);
CHART.width = Math.max(byId("fill").clientWidth, 320);
Object.entries(charts).forEach(([id, chart]) => byId(id).append(...chart(plan)));
