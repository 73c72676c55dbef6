const plan = JSON.parse(byId("data").textContent);

function byId(id) {
  return document.getElementById(id);
}

// Strings among the children become text nodes, so a stop's name is never markup.
function fillIn(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return fillIn(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return fillIn(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function bar(share, colour) {
  return element("span", { class: "track" }, element("span", { style: `width:${100 * share}%;background:${colour}` }));
}

const numberFormat = new Intl.NumberFormat(
  "en", { maximumFractionDigits: 3, maximumSignificantDigits: 4, roundingPriority: "morePrecision" });
const number = value => numberFormat.format(value);
const cost = value => `${number(value)} ${plan.unit}`.trim();
const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

// Rounded down, so that only a full vehicle shows 100%.
const percent = share => `${Math.floor(100 * share + 1e-9)}%`;

// A column of costs has the same decimals in every row.
const columnDecimals = plan.routes.every(route => Number.isInteger(route.cost)) ? 0 : plan.cost < 100 ? 3 : 1;
const columnFormat = new Intl.NumberFormat("en", { minimumFractionDigits: columnDecimals, maximumFractionDigits: columnDecimals });
const aligned = value => columnFormat.format(value);
