"use strict";

let typing = false;
document.addEventListener("input", () => { typing = true; });

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
  // Only the columns that the user changed are their word; the rest stay as the headings say.
  if ("changedOnly" in event.target.dataset) {
    for (const select of event.target.querySelectorAll("select")) select.disabled = select.selectedOptions[0].defaultSelected;
  }
});

for (const select of document.querySelectorAll("select[data-submit]")) {
  select.addEventListener("change", () => select.form.submit());
}

for (const label of document.querySelectorAll("label[data-opens]")) {
  label.addEventListener("click", () => label.control?.showPicker?.());
}

// Show the verdict as a form is typed. A verdict on earlier figures is removed at once.
for (const form of document.querySelectorAll("form[data-typing]")) {
  const remarks = form.querySelector(".remarks");
  let waiting;
  let turn = 0;
  const ask = async (mine) => {
    const body = new FormData(form);
    body.set("typing", "1");
    const answer = await fetch(window.location.href, { method: "POST", body, redirect: "error" }).catch(() => null);
    const shown = answer?.ok ? await answer.text() : "";
    if (mine === turn) remarks.innerHTML = shown;
  };
  form.addEventListener("input", () => {
    remarks.replaceChildren();
    clearTimeout(waiting);
    waiting = setTimeout(ask, 300, ++turn);
  });
  // On a slow network, something may have been typed before this script arrived.
  if ([...form.querySelectorAll("input")].some((input) => input.value !== input.defaultValue)) ask(turn);
}

// A result must not stay beside input that it was not worked from.
for (const form of document.querySelectorAll("form[data-outdates]")) {
  form.addEventListener("input", (event) => {
    if (event.target.name !== "name") document.querySelector(form.dataset.outdates).replaceChildren();
  });
}

// A plan, drawn in tenths of a metre, on which a tap fills in A and B.
for (const plan of document.querySelectorAll("[data-places] svg")) {
  const mark = document.createElementNS(plan.namespaceURI, "circle");
  mark.setAttribute("class", "beyond");
  plan.append(mark);
  const { a_m: along, b_m: across } = plan.closest("form").elements;
  const show = () => Object.entries({ cx: 10 * along.value, cy: 10 * across.value, r: 5 }).forEach((pair) => mark.setAttribute(...pair));
  plan.addEventListener("click", (event) => {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(plan.getScreenCTM().inverse());
    [along.value, across.value] = [(x / 10).toFixed(1), (y / 10).toFixed(1)];
    along.dispatchEvent(new Event("input", { bubbles: true }));
  });
  along.form.addEventListener("input", show);
  show();
}

// Show the progress of background work, and reload once it is done, unless that would lose something typed.
const banner = document.querySelector("[data-progress]");
if (banner) {
  let outdated = !banner.hidden;
  const poll = async () => {
    try {
      const { done, total, latest } = await (await fetch(banner.dataset.progress)).json();
      outdated ||= String(latest) !== banner.dataset.latest;
      banner.hidden = !total;
      Object.assign(banner.querySelector("progress"), { max: total || 1, value: done });
      banner.querySelector("output").textContent = `${done} / ${total}`;
      if (outdated && !total && !typing) return window.location.assign(window.location.href.split("#")[0]);
    } catch {
      // The network is down or the login has expired: try again later.
    }
    setTimeout(poll, banner.hidden ? 5000 : 700);
  };
  setTimeout(poll, outdated ? 400 : 5000);
}
