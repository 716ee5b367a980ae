// Marks on the document what was read and what was not, and says where the value in hand comes from.

import { $, element, on } from "./frame.js";
import { isText, paint, showAsText, slice, viewer } from "./source.js";

const HOW = { read: "Read", repaired: "Repaired from", derived: "Derived from", unread: "Not read", settled: "Settled", removed: "Removed by a reviewer" };
const SOURCES = { suggestion_taken: "a suggestion", from_outside_the_document: "not from the document" };
const OF_THE_WHOLE = ["/kind", "/language"];
const LONGEST_VALUE = 80;
/** Marks besides those of the values, by the name of what they show. */
const overlays = { inHand: [], hits: [], picked: [] };
let places = {};
let receding = [];
let zoom = 1;

const isInNoField = ({ how, value }) => how === "unread" || how === "removed" || (how === "corrected" && !value);
const length = ({ span }) => span[1] - span[0];
/** What follows from the whole document, or from a long passage, is marked only while it is in hand. */
const marked = () => Object.entries(places).filter(([path, place]) => !OF_THE_WHOLE.includes(path) && place.how !== "settled" && !(place.how === "derived" && place.span && length(place) > LONGEST_VALUE));

function repaint() {
  const marks = marked().map(([, place]) => place);
  const distinct = new Map(marks.map((place) => [JSON.stringify([place.span, place.box, isInNoField(place)]), place]));
  const classOf = (place) => (isInNoField(place) ? `unread${place.kind === "sentence" ? " sentence" : ""}${place.open ? " open" : ""}` : "read");
  paint([...receding, ...[...distinct.values()].map((place) => ({ ...place, className: classOf(place) })), ...Object.values(overlays).flat()]);
}

export function overlay(name, marks) {
  overlays[name] = marks;
  repaint();
}

export function loadPlaces() {
  places = JSON.parse($("#places").textContent);
  receding = JSON.parse($("#receding").textContent).map((span) => ({ span, className: "stock" }));
  // A correction outlasts a new reading, in whose text its span may hold something else. Its box still fits.
  for (const place of Object.values(places)) if (place.how === "corrected" && place.span && slice(place.span) !== place.raw) delete place.span;
  repaint();
}

/** The value's own place, or that of its first part, or else that of its nearest parent. */
export function placeOf(path) {
  const inside = Object.keys(places).find((pointer) => pointer.startsWith(`${path}/`));
  if (path && !places[path] && inside) return places[inside];
  while (path && !places[path]) path = path.slice(0, path.lastIndexOf("/"));
  return places[path];
}

/** The pointer of the shortest marked value or unread item that overlaps the span. */
export function pathAt([start, end]) {
  const around = marked().filter(([, place]) => place.span?.[0] < end && start < place.span[1]);
  return around.sort(([, first], [, second]) => length(first) - length(second))[0]?.[0];
}

export function reveal(selector) {
  const mark = $(`.paper:not([hidden]) :is(${selector})`, viewer);
  if (!mark) return;
  const [inner, outer] = [mark.getBoundingClientRect(), viewer.getBoundingClientRect()];
  const isClear = inner.top > outer.top + 40 && inner.bottom < outer.bottom - 40;
  mark.scrollIntoView({ block: isClear ? "nearest" : "center", inline: "nearest" });
}

const quoted = (text) => element("q", { title: text }, text);
const remarks = (...parts) => element("span", { title: parts.filter(Boolean).join(" · ") }, parts.filter(Boolean).join(" · "));

function describe(place, path) {
  if (!place) return [path ? "The document has no place for this value." : "Select a value to see where it was read."];
  const page = place.page && `Page ${place.page}`;
  if (place.how !== "corrected") return [element("b", {}, HOW[place.how]), place.raw ? quoted(place.raw) : "", remarks(place.note, page)];
  const value = place.value ? [element("b", {}, "Corrected to"), element("ins", { title: place.value }, place.value)] : [element("b", {}, "Emptied")];
  const printed = place.raw ? [place.rule === "picked_on_the_page" ? "from" : "The document has", quoted(place.raw)] : [];
  return [...value, ...printed, remarks(place.note, SOURCES[place.rule], page)];
}

export function say(...parts) {
  $("#provenance").replaceChildren(...parts.filter(Boolean).map((part) => (typeof part === "string" ? element("span", { className: "said" }, part) : part)));
}

export function showEvidence(path, { scroll = true } = {}) {
  const place = placeOf(path);
  overlay("inHand", place ? [{ ...place, className: "highlight" }] : []);
  if (scroll) reveal(".highlight, mark");
  say(...describe(place, path));
}

export function toggleText(wanted = !isText()) {
  showAsText(wanted);
  repaint();
  reveal(overlays.picked.length ? ".picked" : ".highlight, mark");
}

on("click", "#as-text", () => toggleText());
on("click", "[data-zoom]", (button) => {
  zoom = Math.min(3, Math.max(0.5, zoom + button.dataset.zoom / 4));
  viewer.style.setProperty("--zoom", zoom);
  reveal(".highlight, mark");
});
