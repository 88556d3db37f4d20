// Sends what the user changes, and shows what comes back. All figures and all markup are the server's.
(() => {
  const TYPING = 500; // ms of rest after which a field is sent without Enter
  const QUIET = 250; // ms of rest after which the sweep of ΔTmin is fetched
  const POLL = { busy: 250, idle: 700 };
  const base = document.body.dataset.base;
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];

  history.replaceState(null, "", location.pathname + location.hash); // the cookie now stands for the token

  let asked = 0; // requests are numbered, so that no late answer replaces a newer one
  let busy = true;
  let timer, typing;
  const waiting = []; // the changes that are not yet answered; the first is under way

  async function ask(path, query = {}, body) {
    const seen = all("[data-digest]").map((region) => region.dataset.digest).join(" ");
    const address = `${base}/${path}?${new URLSearchParams({ ...query, seen })}`;
    const response = await fetch(address, body === undefined ? {} : { method: "POST", body }).catch(() => null);
    document.getElementById("lost").hidden = Boolean(response) && ![403, 404, 500].includes(response.status);
    if (response?.ok) return response.json();
    if (response?.status === 500) throw new Error("That failed. The terminal tells why.");
    throw new Error(response ? await response.text() : "The workbench doesn't answer.");
  }

  function show(update) {
    if (update.go) return location.assign(update.go);
    const focused = document.activeElement;
    const group = focused.closest("details, #work");
    for (const html of update.regions) {
      const template = document.createElement("template");
      template.innerHTML = html;
      const fresh = template.content.firstElementChild;
      morph(document.getElementById(fresh.id), fresh);
    }
    for (const form of all("form[data-action]:not([data-own-unsent])")) settle(form);
    if (focused !== document.activeElement) {
      const near = group?.querySelector("summary, a, button") ?? document.getElementById("main");
      (focused.isConnected ? focused : near)?.focus({ preventScroll: true });
    }
    if (update.regions.length) document.dispatchEvent(new Event("refreshed"));
    busy = update.busy;
    return update.unswept;
  }

  // The fields of a form take the server's values, but not under the user's fingers.
  function settle(form) {
    for (const field of all("input", form)) {
      if (field.type === "radio") field.checked = field.defaultChecked;
      else if (!("ownTyped" in field.dataset) && field.value !== field.defaultValue) field.value = field.defaultValue;
    }
  }

  async function poll(sweep = false) {
    clearTimeout(timer);
    if (waiting.length) return;
    const number = ++asked;
    const update = await ask("state", sweep ? { sweep: 1 } : {}).catch(() => null);
    if (number === asked) later(update && show(update));
  }

  function later(unswept) {
    clearTimeout(timer);
    timer = setTimeout(() => poll(unswept), unswept ? QUIET : busy ? POLL.busy : POLL.idle);
  }

  // One change is under way at a time. Of those that a slider makes meanwhile, only the last is sent.
  function send(change) {
    const last = waiting.length > 1 && waiting.at(-1);
    if (last && last.whole && change.whole && last.form === change.form) waiting.pop();
    if (waiting.push(change) === 1) work();
  }

  async function work() {
    let unswept = false;
    asked++;
    document.body.setAttribute("aria-busy", "true");
    while (waiting.length) {
      const { form, action, query, body, whole, stamp } = waiting[0];
      const refusal = form.querySelector(".refusal");
      const isLatest = () => form.dataset.ownUnsent === stamp;
      try {
        const update = await ask(action, query, body);
        refusal.textContent = "";
        if (isLatest()) delete form.dataset.ownUnsent;
        if (!whole) forget(form.dataset.action ? [form] : all("form"), form);
        unswept = show(update);
      } catch (error) {
        refusal.textContent = `${error.message}${whole ? " The figures are without this change." : ""}`;
        refusal.scrollIntoView({ block: "nearest" });
        if (form.querySelector("[type=radio]") && isLatest()) {
          delete form.dataset.ownUnsent;
          settle(form);
        }
      }
      waiting.shift();
    }
    document.body.removeAttribute("aria-busy");
    later(unswept);
  }

  // After a button, no field may go on showing what the study doesn't hold.
  function forget(forms, sender) {
    for (const form of forms) {
      if (form !== sender && form.contains(document.activeElement)) continue;
      delete form.dataset.ownUnsent;
      form.querySelector(".refusal").textContent = "";
    }
  }

  let stamps = 0;
  const fieldsOf = (form) => new URLSearchParams(new FormData(form));

  function submit(form) {
    clearTimeout(typing);
    const stamp = form.dataset.ownUnsent;
    const isSent = waiting.some((change) => change.form === form && change.stamp === stamp);
    if (stamp && !isSent) send({ form, action: form.dataset.action, body: fieldsOf(form), whole: true, stamp });
  }

  addEventListener("input", ({ target: field }) => {
    if (!field.form?.dataset.action) return;
    field.form.dataset.ownUnsent = ++stamps;
    if (field.dataset.for) document.getElementById(field.dataset.for).value = field.value;
    if (field.type !== "text") return submit(field.form);
    field.dataset.ownTyped = "";
    const slider = field.form.querySelector(`[data-for="${field.id}"]`);
    if (slider && Number(field.value)) slider.value = field.value;
    clearTimeout(typing);
    if (field.value.trim() || field.placeholder) typing = setTimeout(() => submit(field.form), TYPING);
  });

  function finish(field) {
    if (!("ownTyped" in field.dataset)) return;
    delete field.dataset.ownTyped;
    if (field.form.dataset.ownUnsent) submit(field.form);
    else settle(field.form);
  }
  addEventListener("focusout", (event) => event.target.dataset && finish(event.target));
  addEventListener("keydown", (event) => event.key === "Enter" && finish(event.target));
  addEventListener("submit", (event) => event.preventDefault());

  addEventListener("click", ({ target, detail: clicks }) => {
    const button = target.closest("button[data-action]");
    if (!button || clicks > 1) return; // by a second click, another button may have moved under the pointer
    const body = fieldsOf(button.form);
    if (button.name) body.set(button.name, button.value);
    send({ form: button.form, action: button.dataset.action, body });
  });

  function upload(file) {
    const chooser = document.getElementById("file");
    if (!file || !chooser) return;
    chooser.closest("details")?.setAttribute("open", "");
    if (chooser.dataset.only && !file.name.toLowerCase().endsWith(chooser.accept)) {
      chooser.form.querySelector(".refusal").textContent = chooser.dataset.only;
      return chooser.form.scrollIntoView({ block: "nearest" });
    }
    send({ form: chooser.form, action: chooser.dataset.upload, query: { name: file.name }, body: file });
    chooser.value = "";
  }
  addEventListener("change", ({ target }) => target.dataset.upload && upload(target.files[0]));
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    upload(event.dataTransfer.files[0]);
  });

  // A window that lay behind the simulator's has had its timers slowed.
  document.addEventListener("visibilitychange", () => document.hidden || poll());
  if (matchMedia("(max-width: 900px)").matches) for (const group of all("aside details")) group.open = false;
  poll();
})();
