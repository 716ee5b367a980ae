// Ticking documents in the queue, to confirm or dismiss them at once.

import { $, $$, api, element, handlers, on, toast } from "./frame.js";

/** The revision of each ticked document when it was ticked: the desk refuses one that has changed since. */
const ticked = new Map();
const boxes = () => $$(".tick");
const rowOf = (box) => box.closest("tr").dataset;
const counted = (number) => `${number} document${number === 1 ? "" : "s"}`;

function show() {
  const shown = new Set(boxes().map((box) => rowOf(box).id));
  for (const id of ticked.keys()) if (!shown.has(id)) ticked.delete(id);
  for (const box of boxes()) box.checked = ticked.has(rowOf(box).id);
  const quiet = boxes().filter((box) => "quiet" in rowOf(box)).length;
  $("#bulk").hidden = !shown.size;
  $("#ticked").textContent = ticked.size ? `${counted(ticked.size)} ticked` : "";
  $("#tick-quiet").hidden = !quiet;
  $("#tick-quiet span").textContent = `Tick the ${quiet} quiet`;
  $$("#bulk [data-several], #untick").forEach((button) => (button.hidden = !ticked.size));
}

function tick(box, wanted) {
  const { id, revision } = rowOf(box);
  if (wanted) ticked.set(id, Number(revision));
  else ticked.delete(id);
}

function tickAll(chosen) {
  boxes().forEach((box) => tick(box, chosen(rowOf(box))));
  show();
}

function ask(step) {
  const dialog = $(`#several-${step}`);
  const names = boxes().filter((box) => box.checked).map((box) => element("li", {}, rowOf(box).name));
  $("h2 span", dialog).textContent = counted(names.length);
  $("ul", dialog).replaceChildren(...names);
  dialog.showModal();
}

async function take(step, body) {
  const documents = [...ticked].map(([id, revision]) => ({ id: Number(id), revision }));
  const outcomes = await api("POST", `/documents/${step}`, { documents, ...body }).catch((error) => toast(error.message, { error: true }));
  if (!outcomes) return;
  const finished = outcomes.filter(({ status }) => status === `${step}ed`).length;
  const refused = outcomes.filter(({ problem }) => problem);
  const waiting = outcomes.length - finished - refused.length;
  for (const { id, problem } of refused.slice(0, 3)) toast(`Document ${id}: ${problem}`, { error: true, link: { href: `/documents/${id}`, text: "Open" } });
  const parts = [finished && `${counted(finished)} ${step}ed`, waiting && `${counted(waiting)} now with a colleague`, refused.length && `${counted(refused.length)} left unchanged`];
  toast(parts.filter(Boolean).join(", "));
  ticked.clear();
  document.dispatchEvent(new Event("changed"));
  show();
}

if ($("#bulk")) {
  on("change", ".tick", (box) => {
    tick(box, box.checked);
    show();
  });
  on("click", "#tick-quiet", () => tickAll((row) => "quiet" in row));
  on("click", "#tick-all", () => tickAll(() => true));
  on("click", "#untick", () => tickAll(() => false));
  on("click", "[data-several]", (button) => ticked.size && ask(button.dataset.several));
  on("submit", "form[data-takes]", (form) => take(form.dataset.takes, Object.fromEntries(new FormData(form))));
  handlers.keys.x = () => $(".queue .selected .tick")?.click();
  document.addEventListener("refreshed", show);
  show();
}
