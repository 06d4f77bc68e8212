// A shared task list: records, a page at /tasks, a JSON route at /tasks.json, and the macro {{tasks}}.

/** @type {import("shale-cgi").Module} */
module.exports = (shale) => {
  const { html } = shale;

  const tasks = shale.records("task", {
    title: { type: "string", required: true, unique: true, merge: "makeUnique" },
    done: { type: "boolean", merge: "greatest" },
    votes: { type: "number", merge: "sum" },
    notes: { type: "string", merge: "text" },
    watchers: { type: "list", merge: "concatenate" },
  });

  shale.menu({ label: "Tasks", path: "/tasks", needs: "j" });

  shale.route({
    path: "/tasks",
    needs: "j",
    postNeeds: "k",
    get: (_request, site) => ({
      title: "Tasks",
      body: html`<link rel="stylesheet" href="${site.staticUrl("tasks.css")}">
        <ul class="tasks">${tasks(site)
          .query()
          .map((task) => item(task, site))}</ul>
        ${site.can("k") && newTaskForm(site)}`,
    }),
    post({ rest: id, params }, site) {
      if (id === "") {
        tasks(site).create({ title: params.get("title") ?? "", done: false, votes: 0 });
      } else {
        // The form names the version that it showed, so two people who vote at once both count.
        const change = params.has("votes")
          ? { votes: Number(params.get("votes")) }
          : { done: params.get("done") === "true" };
        tasks(site).update(id, params.get("version") ?? "", change);
      }
      return { redirect: site.url("/tasks") };
    },
  });

  // GET lists the tasks. POST {values} makes one, and POST {id, version, values} changes one.
  shale.route({
    path: "/tasks.json",
    needs: "j",
    postNeeds: "k",
    json: true,
    get: (_request, site) => ({ json: tasks(site).query() }),
    post({ json }, site) {
      const { id, version, values } = json ?? {};
      return { json: id === undefined ? tasks(site).create(values) : tasks(site).update(id, version, values) };
    },
  });

  shale.macro("tasks", ({ site }) => {
    const open = site.can("j") ? tasks(site).query((task) => !task.done) : [];
    return html`<ul>${open.map((task) => html`<li>${task.values.title}</li>`)}</ul>`;
  });

  function item({ id, version, values: { title, done, votes = 0 } }, site) {
    const buttons = html`<form method="post" action="${site.url(`/tasks/${id}`)}">
      <input type="hidden" name="version" value="${version}">
      <button name="votes" value="${votes + 1}">Vote</button>
      <button name="done" value="${String(!done)}">${done ? "Reopen" : "Finish"}</button>
    </form>`;
    return html`<li>
      <span>${done ? html`<del>${title}</del>` : title} <span class="badge">+${votes}</span></span>
      ${site.can("k") && buttons}
    </li>`;
  }

  function newTaskForm(site) {
    return html`<form class="filters" method="post" action="${site.url("/tasks")}">
      <input name="title" aria-label="New task" placeholder="New task" required>
      <button class="primary">Add</button>
    </form>`;
  }
};
