// A refusal by the server, or no answer at all, which has the status 0.
class ApiError extends Error {
  constructor(message, status, faults) {
    super(message);
    Object.assign(this, { status, faults });
  }
}

// The routes of docs/api.md. The key travels in a header alone, and is kept only as long as the tab.
class Api {
  static DATA_BLOCK = '<script id="data" type="application/json">';

  storedKey = remembered("sessionStorage", "key");
  key = this.storedKey.get();

  read(form) {
    return this.json("readings", { method: "POST", body: form });
  }

  submit(form) {
    return this.json("jobs", { method: "POST", body: form });
  }

  status(id) {
    return this.json(`jobs/${id}`);
  }

  stop(id) {
    return this.json(`jobs/${id}/cancel`, { method: "POST" });
  }

  change(id, change) {
    const headers = { "Content-Type": "application/json" };
    return this.json(`jobs/${id}/changes`, { method: "POST", headers, body: JSON.stringify(change) });
  }

  async download(id, query) {
    return (await this.send(`jobs/${id}/plan?${new URLSearchParams(query)}`)).blob();
  }

  // A report holds all that there is to draw as one block of JSON, in which markup is escaped.
  async view(id) {
    const report = await (await this.download(id, { format: "html" })).text();
    const start = report.indexOf(Api.DATA_BLOCK) + Api.DATA_BLOCK.length;
    return JSON.parse(report.slice(start, report.indexOf("</script>", start)));
  }

  async json(path, request) {
    return (await this.send(path, request)).json();
  }

  async send(path, request = {}) {
    for (;;) {
      const { key } = this;
      const headers = { ...request.headers, ...(key && { "x-functions-key": key }) };
      const response = await fetch(`api/${path}`, { ...request, headers, cache: "no-store", redirect: "error" }).catch(() => {
        throw new ApiError("The server does not answer.", 0);
      });
      if (response.ok) return response;
      if (response.status !== 401) {
        const problem = await response.json().catch(() => ({}));
        throw new ApiError(problem.detail ?? `The server answered with the status ${response.status}.`, response.status, problem.faults);
      }

      // Requests that are refused together share one question.
      if (key === this.key) await (this.question ??= this.askForKey().finally(() => (this.question = null)));
    }
  }

  async askForKey() {
    const dialog = byId("key-dialog");
    dialog.querySelector("form").reset();
    byId("key-note").textContent =
      this.key ? "The server refused that key. Try again." : "Whoever runs the server has it. It is kept until you close this tab.";
    const answer = await ask(dialog);
    if (!answer) throw new ApiError("The server needs a key.", 401);
    this.key = answer.key;
    this.storedKey.set(this.key);
  }
}
