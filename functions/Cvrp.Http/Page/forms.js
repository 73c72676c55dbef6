const field = (text, control, attributes = {}) => element("label", attributes, text, control);
const option = (value, text = value) => element("option", { value }, text);
const listItems = texts => texts.map(text => element("li", {}, text));

// A browser's list of suggestions crawls beyond a few thousand.
const suggest = (list, values) => refill(list, values.slice(0, 2000).map(value => option(value, "")));

// A form's values by name, without the empty ones.
function valuesOf(form) {
  const entries = [...new FormData(form)].map(([name, value]) => [name, value instanceof File ? value : value.trim()]);
  return Object.fromEntries(entries.filter(([, value]) => (value instanceof File ? value.name : value)));
}

// Says in the browser's own bubble what is wrong with a field, until the user types again.
function refuse(input, message) {
  input.setCustomValidity(message);
  input.reportValidity();
  input.addEventListener("input", () => input.setCustomValidity(""), { once: true });
}

// What the server found wrong: { message, faults }. Each fault is led by its row.
function showProblem(box, problem, placeOf = fault => fault.place) {
  box.hidden = !problem;
  if (!problem) return;
  const faults = problem.faults ?? [];
  const capital = text => text.charAt(0).toUpperCase() + text.slice(1);
  const line = fault => element("li", {}, placeOf(fault) && element("b", {}, capital(placeOf(fault))), " ", capital(fault.cause));
  refill(box, faults.length
    ? [element("h2", {}, `${count(faults.length, "thing")} to correct`), element("ul", {}, faults.map(line))]
    : element("p", {}, problem.message));
}

// Turns an action into an event's handler that shows the action's failure. It does not start again while it runs.
function attempt(action) {
  let isRunning = false;
  return async event => {
    event?.preventDefault();
    if (isRunning) return;
    isRunning = true;
    showProblem(byId("problem"), null);
    try {
      await action(event);
    } catch (error) {
      showFailure(error);
    } finally {
      isRunning = false;
    }
  };
}

function showFailure(problem) {
  showProblem(byId("problem"), problem);
  byId("problem").scrollIntoView({ block: "nearest" });
}

// A browser may refuse its storage. The page then works as before, and only forgets.
function remembered(storage, name) {
  const tried = use => {
    try {
      return use(window[storage]);
    } catch {
      return null;
    }
  };
  return {
    get: () => tried(store => JSON.parse(store.getItem(`cvrp-${name}`))),
    set: value => tried(store => store.setItem(`cvrp-${name}`, JSON.stringify(value))),
  };
}

// Resolves with the values of the dialog's form, or with null if it is closed. check may refuse them.
function ask(dialog, check = () => true) {
  const form = dialog.querySelector("form");
  return new Promise(resolve => {
    dialog.querySelector(".close").onclick = () => dialog.close();
    dialog.onclose = () => dialog.open || resolve(null);
    form.onsubmit = event => {
      event.preventDefault();
      if (!check(form.elements)) return;
      resolve(valuesOf(form));
      dialog.close();
    };
    dialog.showModal();
  });
}

// A browser refuses to send a file that was saved again after it was chosen, so the page keeps its bytes.
const copyOf = async file => new File([await file.arrayBuffer()], file.name);
