const plan = new Plan(JSON.parse(byId("data").textContent));
const view = new PlanView(byId("plan"));

document.title = `${plan.name} · route plan`;
byId("name").textContent = plan.name;
showHeadlines(byId("headlines"), headlinesOf(plan));
refill(byId("warnings"), plan.warnings.map(warning => element("li", {}, warning)));
view.load(plan);
byId("bound").append(...boundChart(plan));
byId("fill").append(...fillChart(plan));
byId("candidates").append(...candidateChart(plan));
byId("candidates").parentNode.hidden = !plan.candidates.length;
byId("history").append(...historyChart(plan));
if (plan.candidates.some(candidate => candidate.costByEpsilon.length > 1)) {
  byId("epsilon").append(...epsilonChart(plan));
  byId("epsilon").parentNode.hidden = false;
}
