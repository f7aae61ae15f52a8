// Forms marked data-keeps lose nothing. What is typed is kept in this browser as a draft, and what is saved without a
// connection waits in an outbox. Each entry has a key, so the server saves it once however often it arrives.
"use strict";

(() => {
  const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
  window.addEventListener("pageshow", (event) => {
    if (!event.persisted) return;
    for (const key of document.querySelectorAll("[name=once]")) key.value = newKey();
    for (const form of document.forms) form.inert = false;
  });

  const panel = document.querySelector("#outbox");
  if (!panel) return;
  const words = panel.dataset;
  const OUTBOX = `outbox ${words.user} `;
  const SENT = `sent ${words.user} `;
  const DRAFT_DAYS = 7;
  const stored = (key) => JSON.parse(localStorage.getItem(key));
  const store = (key, value) => localStorage.setItem(key, JSON.stringify(value));
  const keysOf = (kind) => Object.keys(localStorage).filter((key) => key.startsWith(kind)).sort();
  const waiting = () => keysOf(OUTBOX);
  const draftKey = (page, action) => `draft ${words.user} ${page} ${action}`;
  const here = location.pathname + location.search;
  const textOf = (data) => [...data].filter(([name, value]) => typeof value === "string" && name !== "csrfmiddlewaretoken");
  const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  let needsLogin = false;
  let sending = false;
  let leaving = false;
  window.addEventListener("beforeunload", () => { leaving = true; });

  const element = (tag, text, properties) => Object.assign(document.createElement(tag), { textContent: text }, properties);
  const button = (text, onclick) => element("button", text, { type: "button", className: "btn btn-link btn-sm", onclick });

  // The verdict of an entry that was sent from the outbox stays on every page until it has been seen.
  function showVerdicts() {
    const alerts = keysOf(SENT).map((key) => {
      const { title, tone, text } = stored(key);
      const alert = element("div", `${title} — ${text}`, { className: `alert alert-${tone}` });
      alert.append(button(words.seen, () => { localStorage.removeItem(key); showVerdicts(); }));
      return alert;
    });
    document.querySelector("#sent").replaceChildren(...alerts);
  }

  function show() {
    showVerdicts();
    const rows = waiting().map((key) => {
      const entry = stored(key);
      const row = element("li", `${entry.title} · ${entry.summary} — ${entry.refused ? words.refused : words.waiting}`);
      const correct = () => {
        store(draftKey(entry.page, entry.action), { at: Date.now(), fields: entry.fields });
        localStorage.removeItem(key);
        location.assign(entry.page);
      };
      const discard = () => window.confirm(words.sure) && (localStorage.removeItem(key), show());
      row.append(...(entry.refused ? [button(words.correct, correct)] : []), button(words.discard, discard));
      return row;
    });
    panel.querySelector("ul").replaceChildren(...rows);
    panel.querySelector("a").hidden = !needsLogin;
    panel.hidden = !rows.length;
    for (const note of document.querySelectorAll("form[data-keeps] > .alert-info")) {
      if (!rows.length && note.textContent === words.queued) note.hidden = true;
    }
  }

  // Resolves to the server's answer { location, told } after saving, to "refused", or to null if it must be sent again.
  // `since` is when an entry of the outbox was typed.
  async function post(action, body, since) {
    const waited = since ? Math.round((Date.now() - since) / 1000) : 0;
    const headers = { "X-Sent-For": words.user, "X-Waited-Seconds": waited, "X-CSRFToken": csrfToken() };
    if (since) headers["X-From-Outbox"] = "1";
    const giveUp = new AbortController();
    setTimeout(() => giveUp.abort(), body instanceof FormData ? 120000 : 15000);
    try {
      const answer = await fetch(action, { method: "POST", body, headers, signal: giveUp.signal, redirect: "error" });
      needsLogin = answer.status === 401;
      if (needsLogin || answer.status > 500) return null;
      const saved = answer.ok && answer.headers.get("Content-Type") === "application/json";
      return saved ? await answer.json() : "refused";
    } catch {
      return null;
    }
  }

  async function flush() {
    if (sending) return;
    sending = true;
    for (const key of waiting()) {
      const entry = stored(key);
      if (!entry || entry.refused) continue;
      const outcome = await post(entry.action, new URLSearchParams(entry.fields), Number(key.slice(OUTBOX.length)));
      if (!outcome) break;
      if (outcome !== "refused") {
        localStorage.removeItem(key);
        const title = `${entry.title} · ${entry.summary}`;
        for (const told of outcome.told ?? []) store(SENT + key.slice(OUTBOX.length), { ...told, title });
      } else if (stored(key)) store(key, { ...entry, refused: true });
    }
    sending = false;
    show();
  }

  function fill(form, fields) {
    for (const input of form.elements) {
      if (!input.name || ["csrfmiddlewaretoken", "once"].includes(input.name) || ["file", "submit"].includes(input.type)) continue;
      const values = fields.filter(([name]) => name === input.name).map(([, value]) => value);
      if (["checkbox", "radio"].includes(input.type)) input.checked = values.includes(input.value);
      else if (values.length) input.value = values[0];
      if (input.type !== "hidden" && input.value && input.value !== input.defaultValue) input.closest("details")?.setAttribute("open", "");
    }
  }

  function keep(form) {
    const action = form.getAttribute("action") || here;
    const draft = draftKey(here, action);
    const save = () => store(draft, { at: Date.now(), fields: textOf(new FormData(form)) });
    const note = element("div", "", { className: "alert alert-info", hidden: true });
    const say = (...parts) => { note.replaceChildren(...parts); note.hidden = false; };
    form.prepend(note);
    if ("posted" in words) save();
    else if (stored(draft)) {
      fill(form, stored(draft).fields);
      form.dispatchEvent(new Event("input", { bubbles: true }));
      say(words.restored, button(words.discard, () => { localStorage.removeItem(draft); form.reset(); location.assign(here); }));
    }
    form.addEventListener("input", save);

    const submit = async (event) => {
      if (event.defaultPrevented) return;
      if (event.submitter?.name === "delete") return localStorage.removeItem(draft);
      const data = new FormData(form);
      if (event.submitter?.name) data.set(event.submitter.name, event.submitter.value);
      const hasFile = [...data.values()].some((value) => value.size);
      const typed = [...form.querySelectorAll("input:not([type=hidden]), textarea")].filter((input) => input.value !== input.defaultValue);
      const summary = typed.map((input) => input.value).join(", ").slice(0, 80);
      const entry = { page: here, action, title: document.querySelector("h1").textContent, summary, fields: textOf(data) };
      const key = OUTBOX + Date.now();
      if (form.inert) return event.preventDefault();
      if (!hasFile) store(key, entry); // if the browser cannot keep it, the form is sent in the usual way
      event.preventDefault();
      leaving = false;
      form.inert = true; // what was typed now would be lost when the next page opens
      const behindOthers = !hasFile && waiting().some((other) => other !== key && !stored(other).refused);
      if (!hasFile) localStorage.removeItem(draft);
      data.delete("csrfmiddlewaretoken");
      sending ||= !behindOthers;
      const outcome = behindOthers ? null : await post(action, hasFile ? data : new URLSearchParams(entry.fields));
      if (!behindOthers) sending = false;
      if (outcome) localStorage.removeItem(key);
      if (outcome === "refused") {
        save();
        form.inert = false;
        form.elements.csrfmiddlewaretoken.value = csrfToken();
        form.removeEventListener("submit", submit);
        form.requestSubmit(event.submitter); // to be shown why
      } else if (outcome) {
        localStorage.removeItem(draft);
        const moved = new URL(outcome.location, location.href);
        if (leaving) return setTimeout(() => location.assign(moved), 10000); // unless the link was a download
        location.assign(moved);
        if (moved.hash && moved.pathname + moved.search === here) location.reload();
      } else {
        form.inert = false;
        say(hasFile ? words.unsent : words.queued);
        if (!hasFile && !form.elements.version?.value) form.reset();
        if (!hasFile) form.elements.once.value = newKey();
        form.querySelector(".remarks")?.replaceChildren();
        show();
        if (behindOthers) flush();
      }
    };
    form.addEventListener("submit", submit);
  }

  for (const key of Object.keys(localStorage)) {
    if (key.startsWith("draft ") && stored(key).at < Date.now() - DRAFT_DAYS * 86400000) localStorage.removeItem(key);
  }
  document.querySelectorAll("form[data-keeps]").forEach(keep);
  for (const name of ["online", "storage"]) window.addEventListener(name, name === "online" ? flush : show);
  setInterval(flush, 5000);
  show();
  flush();
})();
