// Shows where in the document a value was read.

import { $, element, on } from "./frame.js";

const HOW = { read: "Read", repaired: "Repaired from", derived: "Derived from", corrected: "Corrected" };
const viewer = $("#viewer");
const text = $("#text") && JSON.parse($("#text").textContent);
// Spans count code points, where JavaScript's strings count UTF-16 units.
const characters = text === null ? null : Array.from(text);
let zoom = 1;

function evidenceFor(path) {
  const all = JSON.parse($("#evidence").textContent);
  const inside = Object.keys(all).find((pointer) => pointer.startsWith(`${path}/`));
  if (path && !all[path] && inside) return all[inside];
  while (path && !all[path]) path = path.slice(0, path.lastIndexOf("/"));
  return all[path];
}

function markSpan(span) {
  const [start, end] = span ?? [0, 0];
  const part = (from, to) => characters.slice(from, to).join("");
  const mark = span ? element("mark", {}, part(start, end)) : null;
  $("pre", viewer).replaceChildren(...(mark ? [part(0, start), mark, part(end)] : [text]));
  return mark;
}

function markBox({ page, box } = {}) {
  $(".highlight", viewer)?.remove();
  const paper = box && $(`[data-page="${page}"]`, viewer);
  if (!paper) return null;
  const mark = element("div", { className: "highlight" });
  const sides = { left: box.left, top: box.top, width: box.right - box.left, height: box.bottom - box.top };
  for (const [side, fraction] of Object.entries(sides)) mark.style[side] = `${fraction * 100}%`;
  return paper.appendChild(mark);
}

function reveal(mark) {
  const [inner, outer] = [mark.getBoundingClientRect(), viewer.getBoundingClientRect()];
  const isClear = inner.top > outer.top + 40 && inner.bottom < outer.bottom - 40;
  mark.scrollIntoView({ block: isClear ? "nearest" : "center", inline: "nearest" });
}

function describe(evidence, path) {
  if (!evidence) return [path ? "The document has no place for this value." : "Select a value to see where it was read."];
  const place = evidence.page ? `Page ${evidence.page}` : "";
  const parts = [element("b", {}, HOW[evidence.how]), evidence.raw && element("q", { title: evidence.raw }, evidence.raw)];
  const remarks = [evidence.note, place].filter(Boolean).join(" · ");
  return [...parts.filter(Boolean), element("span", { title: remarks }, remarks)];
}

export function showEvidence(path) {
  const evidence = evidenceFor(path);
  const mark = characters ? markSpan(evidence?.span) : markBox(evidence);
  if (mark) reveal(mark);
  $("#provenance").replaceChildren(...describe(evidence, path));
}

on("click", "[data-zoom]", (button) => {
  zoom = Math.min(3, Math.max(0.5, zoom + button.dataset.zoom / 4));
  viewer.style.setProperty("--zoom", zoom);
  const mark = $(".highlight, mark", viewer);
  if (mark) reveal(mark);
});
