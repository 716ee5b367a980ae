// What becomes of a piece of the document: a value, rows, or words for the desk to remember.

import { fillEditor, openEditor, revealAdder } from "./editing.js";
import { $, $$, api, on, toast } from "./frame.js";
import { closeMenu, openMenu } from "./menu.js";
import { address, afterConcern, change, correct, firstOpenConcern, goTo, goToLastRow, isBusy, isEditable, pathOf, select, selected, showTab, stops } from "./panel.js";
import { pick, picking } from "./picking.js";
import { openRows, tableInHand } from "./rows.js";
import { slice, viewer } from "./source.js";
import { pathAt, placeOf } from "./viewer.js";

const wordsForm = $("#words form");
const oneLine = (span) => slice(span).replace(/\s+/g, " ");
const isUnread = (path) => path?.startsWith("/unread/");
let latestRequest = 0;

function pickedArea() {
  const areas = $$(".paper:not([hidden]) .picked", viewer).map((mark) => mark.getBoundingClientRect());
  const frame = viewer.getBoundingClientRect();
  const { left, top } = areas[0] ?? frame;
  return { left, top, bottom: areas.at(-1)?.bottom ?? top, limit: frame.right };
}

async function apply({ path, label, shown, edit, further }, span) {
  if (!edit) return openRows(path, { span });
  const settlesConcern = isUnread(pathOf(selected())) && selected().closest(".concern");
  const answer = await correct(edit, ...further);
  if (answer.error) return afterConcern(answer);
  toast(`${label}: ${shown}. Press z to undo.`);
  if (settlesConcern && firstOpenConcern()) select(firstOpenConcern());
  else if (edit.op === "add") goToLastRow(path);
  else goTo(edit.path);
}

async function use(picked) {
  if (!isEditable() || isBusy()) return;
  const [editor, adder, request] = [$(".editor"), $(".adder:not([hidden])"), ++latestRequest];
  if (adder && !editor && adder.dataset.table !== "/steps") return openRows(adder.dataset.table, { span: picked });
  // A field that is merely selected is offered first only if it lacks a value or is in doubt.
  const wanting = selected()?.matches(".value:is(:empty, .error, .warning)") ? pathOf(selected()) : "";
  const target = editor ? editor.previousElementSibling.dataset.path : wanting;
  const query = new URLSearchParams({ start: picked[0], end: picked[1], target });
  const { span, uses, phrase, error } = await api("GET", `${address}/uses?${query}`).catch((error) => ({ error }));
  if (error) return toast(error.message, { error: true });
  if (request !== latestRequest || !picking.span) return;
  pick(span);
  const title = `Use “${oneLine(span)}” as`;
  if (editor?.isConnected) {
    const readings = uses.filter((use) => use.path === target).map((use) => use.shown);
    if (editor.matches("select")) return toast("Choose this value from its list.");
    if (readings.length < 2) return fillEditor(readings[0] ?? oneLine(span), span);
    const { label } = editor.previousElementSibling.dataset;
    return openMenu(title, readings.map((value) => ({ label, value, choose: () => fillEditor(value, span) })), pickedArea());
  }
  const items = uses.map((use) => ({ label: use.label, value: use.shown, remark: use.replaces && `now ${use.replaces}`, choose: () => apply(use, span) }));
  const inHand = placeOf(pathOf(selected()));
  const isSentence = inHand?.kind === "sentence" && String(inHand.span) === String(span);
  if (phrase) items.splice(isSentence ? items.length : uses.filter((use) => use.path === target || use.path === "/actions").length, 0, { label: "Words to remember for an action or a term…", choose: () => openWords(phrase) });
  if (isSentence) {
    const statuses = uses.findLastIndex((use) => use.path === "/event_status");
    items.splice(statuses + 1, 0, { label: "Moved to a date that I type…", choose: typeNewDate });
  }
  items.push({ label: "Rows of a table…", choose: () => openRows(tableInHand(), { span }) });
  openMenu(title, items, pickedArea());
}

function typeNewDate() {
  goTo("/effective_date");
  openEditor(selected());
}

/** What is selected on the page, or else the place of the selected value or unread item. */
export function useInHand(path = pathOf(selected())) {
  const span = picking.span ?? placeOf(path)?.run ?? placeOf(path)?.span;
  if (!isEditable()) return;
  if (!span) return toast("Select something on the page first: drag over it, or press p or /.");
  pick(span);
  // With room below for the menu, which would otherwise hide the sentence.
  const frame = viewer.getBoundingClientRect();
  const below = pickedArea().top - frame.top;
  if (below < 0 || below > frame.height * 0.45) viewer.scrollBy(0, below - frame.height * 0.35);
  use(span);
}

picking.onUse = use;
picking.onLeave = () => select(selected() ?? stops()[0], { scroll: false });
picking.onClick = (word) => {
  const path = pathAt(word)?.replace(/^\/removed\/.*/, "");
  const isFilling = $(".editor, .adder:not([hidden])");
  if (path && !isFilling) goTo(path, { scroll: false });
  const takesItem = isUnread(path) && !(isFilling && placeOf(path).kind === "sentence");
  if (takesItem || (path && !isFilling)) pick(takesItem ? placeOf(path).span : word);
  if (isFilling || !path || isUnread(path)) use(picking.span);
};

/** Every empty field and every table, so that none needs the mouse. */
export function offerEmptyPlaces() {
  if (!isEditable() || isBusy()) return;
  showTab("fields");
  const fill = (value) => () => {
    select(value);
    openEditor(value);
  };
  const fields = $$(".spare .value").map((value) => ({ label: value.dataset.label, choose: fill(value) }));
  const adders = $$(".adder").map(({ dataset: { table, label } }) => ({ label, table, remark: "add a row", choose: () => revealAdder(table) }));
  const first = adders.filter(({ table }) => table === tableInHand());
  const { left, top } = $(".tab:not([hidden])").getBoundingClientRect();
  openMenu("Add", [...new Set([...first, ...fields, ...adders])], { left: left + 18, top, bottom: top });
}

// Remembering words

function openWords(phrase) {
  wordsForm.reset();
  wordsForm.elements.phrase.value = phrase;
  $(".outcome", wordsForm).textContent = "";
  $("#words").showModal();
}

wordsForm.addEventListener("submit", async (event) => {
  event.preventDefault();
  const { phrase, concept, reread } = Object.fromEntries(new FormData(wordsForm));
  const { error } = await api("POST", "/words", { phrase, concept, document_id: Number($("#panel").dataset.id) }).catch((error) => ({ error }));
  if (error) return ($(".outcome", wordsForm).textContent = error.message);
  $("#words").close();
  toast(`“${phrase}” is remembered.`, { link: { href: "/settings#words", text: "All remembered words" } });
  if (!reread) return;
  const answer = await change("POST", "/reread", {}, () => true);
  if (answer.error) afterConcern(answer);
  else location.reload();
});

on("click", "[data-use]", (button) => {
  goTo(button.dataset.use);
  useInHand();
});
addEventListener("resize", closeMenu);
