const byId = id => document.getElementById(id);

// Strings among the children become text nodes, so a stop's name is never markup. What is null or false is left out.
function fillIn(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style") Object.assign(node.style, value);
    else if (name.startsWith("on")) node[name] = value;
    else if (isGiven(value)) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(isGiven));
  return node;
}

const isGiven = value => value !== null && value !== undefined && value !== false;
const element = (tag, attributes = {}, ...children) => fillIn(document.createElement(tag), attributes, children);
const shape = (tag, attributes = {}, ...children) =>
  fillIn(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const refill = (node, ...children) => node.replaceChildren(...children.flat().filter(isGiven));

const button = (content, onclick, attributes = {}) => element("button", { type: "button", onclick, ...attributes }, content);
const swatch = colour => element("span", { class: "swatch", style: { background: colour } });
const bar = (share, colour) =>
  element("span", { class: "track" }, element("span", { style: { width: `${100 * share}%`, background: colour } }));

// Unlike scrollIntoView, this moves only the row's own box and never the page.
function reveal(row) {
  const box = row.closest(".scroll");
  const [inner, outer] = [row.getBoundingClientRect(), box.getBoundingClientRect()];
  box.scrollTop += Math.min(inner.top - outer.top - 34, 0) || Math.max(inner.bottom - outer.bottom, 0);
}

const numberFormat = new Intl.NumberFormat(
  "en", { maximumFractionDigits: 3, maximumSignificantDigits: 4, roundingPriority: "morePrecision" });
const number = value => numberFormat.format(value);
const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

// Rounded down, so that only a full vehicle shows 100%.
const percent = share => `${Math.floor(100 * share + 1e-9)}%`;

// The least of 1, 2, 5, 10, 20 and so on that is at least this.
function niceStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => factor * power >= least * (1 - 1e-9));
}

function ticks(low, high, step = niceStep((high - low) / 5)) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

// Math.min(...values) overflows the stack on a large plan.
const rangeOf = values => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
