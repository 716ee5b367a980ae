// The panel is rendered by the server. A change goes to the API, and the panel is then fetched anew.

import { $, $$, api, element, fetchPage, goWithToast, handlers, on, toast } from "./frame.js";
import { showEvidence } from "./viewer.js";

const address = `/documents/${$("#panel").dataset.id}`;
const isEditable = () => "editable" in $("#panel").dataset;
const isBusy = () => document.body.ariaBusy === "true";
const selected = () => $("#panel .selected");
const stops = () => $$(".tab:not([hidden]) :is(.value, .show):not(.spare *)");
const withAttribute = (name, value) => `[data-${name}="${CSS.escape(value)}"]`;
const inSheet = (path) => $(`.fields ${withAttribute("path", path)}`);
const firstOpenConcern = () => $(".concern:not(.settled) :is(.value, .show)");

// Selecting

function select(stop) {
  $$("#panel :is(.selected, .current)").forEach((marked) => marked.classList.remove("selected", "current"));
  stop?.closest(".spare")?.removeAttribute("hidden");
  stop?.classList.add("selected");
  stop?.closest(".concern")?.classList.add("current");
  stop?.focus({ preventScroll: true });
  (stop?.closest(".concern") ?? stop)?.scrollIntoView({ block: "nearest" });
  showEvidence(stop?.dataset.path ?? stop?.dataset.show ?? "");
}

function move(by) {
  const all = stops();
  select(all[Math.max(0, Math.min(all.length - 1, all.indexOf(selected()) + by))]);
}

/** Up or down within a table's column; at its end, on to the next value outside the row. */
function moveRow(by) {
  const cell = selected()?.closest("td");
  if (!cell) return move(by);
  const row = cell.parentElement;
  const neighbour = by > 0 ? row.nextElementSibling : row.previousElementSibling;
  if (neighbour) return select($$(".value", neighbour)[$$(".value", row).indexOf(selected())]);
  select($$(".value", row).at(by > 0 ? -1 : 0));
  move(by);
}

function showTab(name) {
  $$("[role=tab]").forEach((tab) => (tab.ariaSelected = String(tab.dataset.tab === name)));
  $$(".tab").forEach((tab) => (tab.hidden = tab.dataset.tab !== name));
}

function goTo(path) {
  const stop = inSheet(path) ?? $(`.fields [data-path^="${CSS.escape(`${path}/`)}"]`);
  if (!path || !stop) return showEvidence(path);
  showTab("fields");
  select(stop);
}

// Changing

async function reloadPanel() {
  const fresh = (await fetchPage(`${address}/panel`))?.querySelector("#panel");
  if (!fresh) return toast("The page could not be brought up to date. Reload it.", { error: true });
  const tab = $(".tab:not([hidden])").dataset.tab;
  const scrollers = () => new Map($$(".tab, .scroll").map((box) => [box.dataset.tab ?? box.parentElement.dataset.place, box]));
  const positions = [...scrollers()].map(([name, box]) => [name, box.scrollTop]);
  $("#panel").replaceWith(fresh);
  showTab(tab);
  for (const [name, top] of positions) scrollers().get(name)?.scrollTo({ top });
}

/** Resolves to the API's answer, or to `{ error }`. */
async function change(method, suffix, body, { leaving = false } = {}) {
  document.body.ariaBusy = "true";
  const revision = Number($("#panel").dataset.revision);
  const answer = await api(method, address + suffix, { revision, ...body }).catch((error) => ({ error }));
  if (leaving && !answer.error) return answer;
  if (!answer.error || ["stale", "refused"].includes(answer.error.code)) await reloadPanel();
  document.body.ariaBusy = "false";
  return answer;
}

let undoableRevision = null;

async function correct(edit) {
  const answer = await change("PATCH", "", { edits: [edit] });
  if (!answer.error) undoableRevision = String(answer.revision);
  return answer;
}

/** Takes back this page's last correction by making the opposite one, so the history shows both. */
async function undo() {
  if (isBusy()) return;
  if (undoableRevision !== $("#panel").dataset.revision) return toast("Nothing to undo.");
  undoableRevision = null;
  const opposites = { corrected: "replace", added: "remove", removed: "add" };
  const entries = await api("GET", `${address}/history`);
  const { action, path, before } = entries.find((entry) => entry.action in opposites);
  const { error } = await change("PATCH", "", { edits: [{ op: opposites[action], path, value: before }] });
  toast(error?.message ?? "Undone.", { error: Boolean(error) });
  select(stops()[0]);
  goTo(path);
}

function afterConcern(answer, path) {
  if (answer.error) toast(answer.error.message, { error: true });
  select(firstOpenConcern() ?? inSheet(path ?? "") ?? stops()[0]);
}

async function takeStep(step, body = {}) {
  if (isBusy() || $(".editor")) return;
  const leaving = ["confirm", "dismiss", "reread"].includes(step);
  const answer = await change("POST", `/${step}`, body, { leaving });
  if (answer.error || !leaving) return afterConcern(answer);
  if (step === "reread") return location.reload();
  const name = answer.company ?? answer.file;
  const outcomes = {
    confirmed: answer.objection
      ? [`${name} is confirmed. ${answer.objection}`, { href: address, text: "Back to it" }]
      : [`${name} is confirmed`, { href: `${address}/adjust`, text: "Adjust a book (b)", key: "b" }],
    second_review: [`${name} now waits for a second reviewer`, { href: address, text: "Back to it" }],
    dismissed: [`${name} is dismissed`, { href: address, text: "Back to it" }],
  };
  const [text, link] = outcomes[answer.status];
  goWithToast(`${address}/next`, text, { link, seconds: 12 });
}

function showProblem(after, message) {
  $("#panel .problem")?.remove();
  after.after(element("p", { className: "problem", role: "alert" }, message));
}

// Editing a value

function openEditor(value, typed = value.dataset.text, problem = null) {
  const { choices, placeholder } = JSON.parse(value.dataset.editor);
  const editor = choices
    ? element("select", {}, ...choices.map(([choice, text]) => new Option(text, choice)))
    : element("input", { placeholder, autocomplete: "off", spellcheck: false });
  Object.assign(editor, { className: "editor", value: typed, ariaLabel: value.dataset.label });
  value.hidden = true;
  value.parentElement.classList.add("editing");
  value.after(editor);
  if (problem) {
    editor.ariaInvalid = "true";
    showProblem(editor, problem);
  }
  editor.focus();
  editor.select?.();
}

function closeEditor() {
  const editor = $(".editor");
  const value = editor?.previousElementSibling;
  if (!editor) return null;
  editor.className = "";
  editor.remove();
  $("#panel .problem")?.remove();
  value.hidden = false;
  value.parentElement.classList.remove("editing");
  return value;
}

async function saveEditor(editor, thenMove = 0) {
  const typed = editor.value;
  const value = closeEditor();
  const { path, label, text } = value.dataset;
  const inConcern = Boolean(value.closest(".concern"));
  // Saving a doubtful value unchanged says that it is right.
  const isChange = typed !== text || value.matches(".error");
  const answer = isChange ? await correct({ op: "replace", path, value: typed }) : {};
  const again = value.isConnected ? value : inSheet(path);
  if (!answer.error) {
    select((isChange && inConcern && firstOpenConcern()) || again);
    return thenMove && move(thenMove);
  }
  const { code, message } = answer.error;
  if (!again || !isEditable()) return toast(`${message}. You typed for ${label}: ${typed}`, { error: true, seconds: 600 });
  select(again);
  const now = `It now holds ${again.dataset.text || "nothing"}. Enter saves yours, Esc keeps that.`;
  openEditor(again, typed, code === "stale" ? `${message}. ${now}` : message);
}

on("keydown", ".editor", (editor, event) => {
  if (!["Enter", "Tab", "Escape"].includes(event.key)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (event.key === "Escape") select(closeEditor());
  else saveEditor(editor, event.key === "Tab" ? (event.shiftKey ? -1 : 1) : 0);
});
on("focusout", ".editor:not([aria-invalid])", (editor) => {
  // Switching windows, to look something up, is no decision.
  if (!document.hasFocus()) return;
  if (editor.value === editor.previousElementSibling.dataset.text) closeEditor();
  else saveEditor(editor);
});

on("click", ".value", (value) => {
  if (isBusy()) return;
  const edits = isEditable() && (value === selected() || value.closest(".spare"));
  closeEditor();
  select(value);
  if (edits) openEditor(value);
});

// Rows, findings and steps

async function removeRow(path) {
  if (isBusy()) return;
  const place = stops().indexOf($(`${withAttribute("place", path)} .value`));
  const answer = await correct({ op: "remove", path });
  toast(answer.error?.message ?? "Removed. Press z to bring it back.", { error: Boolean(answer.error) });
  select(stops()[place]);
}

async function addRow(form) {
  const typed = Object.fromEntries(new FormData(form));
  const { table } = form.dataset;
  const answer = await correct({ op: "add", path: `${table}/-`, value: typed.item ?? typed });
  if (!answer.error) return goTo($$(`[data-place^="${table}/"]`).findLast((row) => /^\d+$/.test(row.dataset.place.slice(table.length + 1))).dataset.place);
  const again = $(withAttribute("table", table));
  if (!again) return toast(`${answer.error.message}. You typed: ${Object.values(typed).join(" ")}`, { error: true, seconds: 600 });
  for (const [name, text] of Object.entries(typed)) $(`[name="${name}"]`, again).value = text;
  revealAdder(table);
  showProblem(again.lastElementChild, answer.error.message);
}

function revealAdder(table) {
  const form = $(withAttribute("table", table));
  form.hidden = false;
  form.elements[0].focus();
  form.scrollIntoView({ block: "nearest" });
}

on("click", "[role=tab]", (tab) => showTab(tab.dataset.tab));
on("click", "[data-show]", (link) => goTo(link.dataset.show));
on("click", "[data-remove]", (button) => removeRow(button.dataset.remove));
on("click", "[data-reveal]", (button) => revealAdder(button.dataset.reveal));
on("click", "[data-more]", (button) => {
  const spare = $(".spare", button.closest(".part"));
  spare.hidden = !spare.hidden;
  button.ariaExpanded = String(!spare.hidden);
  if (!spare.hidden) $("button", spare).focus();
});
on("click", "[data-hide]", (button) => (button.form.hidden = true));
on("keydown", ".adder", (form, event) => event.key === "Escape" && (form.hidden = true));
on("click", "button[data-step]", (button) => takeStep(button.dataset.step));
on("click", "[data-alternative]", async (button) => {
  const edit = JSON.parse(button.dataset.alternative);
  if (!isBusy()) afterConcern(await correct(edit), edit.path);
});
on("click", "[data-acknowledge]", (button) => takeStep("acknowledge", { acknowledge: [button.dataset.acknowledge] }));
on("submit", "form[data-step], .adder", (form, event) => {
  if (form.method !== "dialog") event.preventDefault();
  if (form.dataset.step) takeStep(form.dataset.step, Object.fromEntries(new FormData(form)));
  else if (!isBusy()) addRow(form);
});

const press = (find) => (event) => event.repeat || find()?.click();
Object.assign(handlers.keys, {
  j: () => moveRow(1),
  k: () => moveRow(-1),
  ArrowDown: () => moveRow(1),
  ArrowUp: () => moveRow(-1),
  ArrowRight: () => move(1),
  ArrowLeft: () => move(-1),
  Enter: (event) => event.target === document.body && selected()?.click(),
  a: press(() => $(".concern.current [data-acknowledge]")),
  x: press(() => selected()?.closest(".chip, tr")?.querySelector("[data-remove]")),
  z: (event) => event.repeat || undo().catch((error) => toast(error.message, { error: true })),
});
for (let number = 1; number <= 9; number++) {
  handlers.keys[number] = press(() => $$(".concern.current [data-alternative]")[number - 1]);
}

// Coming back through the browser's history must not show a page frozen in mid-request.
addEventListener("pageshow", (event) => event.persisted && location.reload());
showTab("fields");
select(stops()[0]);
