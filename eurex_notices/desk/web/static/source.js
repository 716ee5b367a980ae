// The document's text and where it shows: as words lying over the page images, or as plain text.
// A span is [start, end] in code points, where JavaScript's strings count UTF-16 units.

import { $, $$, element } from "./frame.js";

const SCALE = 10000;
const stored = JSON.parse($("#text").textContent);
const characters = Array.from(stored.text);
const plain = $("pre.paper");
const papers = $$("[data-page]");
const boxes = stored.words.map(([page, start, end, ...edges]) => {
  const [left, top, right, bottom] = edges.map((edge) => edge / SCALE);
  return { page, start, end, left, top, right, bottom };
});
/** The text nodes of the plain text, in order. */
let pieces = [];

export const viewer = $("#viewer");
/** The text with one unit for each code point, so that an index into it is one into a span. */
export const flat = characters.map((character) => (character.length > 1 ? "\ufffd" : character)).join("");
export const words = [...flat.matchAll(/\S+/g)].map((word) => [word.index, word.index + word[0].length]);
export const slice = ([start, end]) => characters.slice(start, end).join("");
export const isText = () => !plain.hidden;
/** A reading by an earlier version has no places for its words. */
export const hasWordsOnPages = boxes.length > 0;

export function showAsText(wanted) {
  plain.hidden = !wanted;
  papers.forEach((paper) => (paper.hidden = wanted));
  $("#as-text").ariaPressed = String(wanted);
}

/** The index of the first item that ends after `offset`. */
export function firstAfter(items, offset, endOf = (item) => item.end) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (endOf(items[middle]) > offset) high = middle;
    else low = middle + 1;
  }
  return low;
}

function within(items, [start, end]) {
  const found = [];
  for (let index = firstAfter(items, start); items[index]?.start < end; index++) found.push(items[index]);
  return found;
}

function place(made, { left, top, right, bottom }) {
  const sides = { left, top, width: right - left, height: bottom - top };
  for (const [side, fraction] of Object.entries(sides)) made.style[side] = `${fraction * 100}%`;
  return made;
}

/** One box for each run of words in a line. */
function runs(span) {
  const found = [];
  for (const box of within(boxes, span)) {
    const last = found.at(-1);
    const middle = (box.top + box.bottom) / 2;
    if (last?.page === box.page && last.top < middle && middle < last.bottom && box.left > last.left) {
      Object.assign(last, { right: box.right, top: Math.min(last.top, box.top), bottom: Math.max(last.bottom, box.bottom) });
    } else found.push({ ...box });
  }
  return found;
}

function paintPages(marks) {
  const [layers, veils] = [papers.map(() => []), papers.map(() => [])];
  for (const { span, page, box, kind, className } of marks) {
    // The value in hand is one frame, however many lines it takes. A sentence shares its lines with others.
    const areas = span && hasWordsOnPages && !(className === "highlight" && box && kind !== "sentence") ? runs(span) : box ? [{ page, ...box }] : [];
    for (const area of areas) (className === "stock" ? veils : layers)[area.page - 1]?.push(place(element("div", { className }), area));
  }
  papers.forEach((paper, index) => $(".marks", paper).replaceChildren(...layers[index]));
  papers.forEach((paper, index) => $(".veils", paper).replaceChildren(...veils[index]));
}

function paintText(marks) {
  const spanned = marks.filter((mark) => mark.span);
  const cuts = [...new Set([0, characters.length, ...spanned.flatMap((mark) => mark.span)])].sort((a, b) => a - b);
  pieces = cuts.slice(1).map((end, index) => ({ start: cuts[index], end, classes: new Set() }));
  for (const { span, className } of spanned) within(pieces, span).forEach((piece) => piece.classes.add(className));
  const [all, inHand] = [document.createDocumentFragment(), element("mark")];
  for (const piece of pieces) {
    piece.node = new Text(slice([piece.start, piece.end]));
    const parent = piece.classes.delete("highlight") ? all.appendChild(inHand) : all;
    parent.append(piece.classes.size ? element("span", { className: [...piece.classes].join(" ") }, piece.node) : piece.node);
  }
  plain.replaceChildren(all);
}

/** Each mark has a `className`, and a `span` or a `page` and `box`. */
export const paint = (marks) => (isText() ? paintText : paintPages)(marks);

/** As a DOM range, for the browser's own selection. */
export function rangeOf(span) {
  const found = within(isText() ? pieces : boxes, span);
  if (!found.length) return null;
  const [first, last, range] = [found[0], found.at(-1), new Range()];
  range.setStart(first.node, slice([first.start, Math.max(first.start, span[0])]).length);
  range.setEnd(last.node, Math.min(last.node.length, slice([last.start, Math.min(last.end, span[1])]).length));
  return range;
}

/** The offset in the text that is nearest to a point of the window, and whether the point is right on it. */
export function offsetAt(x, y) {
  return isText() ? offsetInText(x, y) : offsetOnPage(x, y);
}

const outside = (value, low, high) => Math.max(low - value, 0, value - high);

function offsetInText(x, y) {
  const caret = document.caretPositionFromPoint?.(x, y);
  const range = caret ? null : document.caretRangeFromPoint?.(x, y);
  const [node, units] = caret ? [caret.offsetNode, caret.offset] : [range?.startContainer, range?.startOffset];
  const piece = pieces.find((piece) => piece.node === node);
  if (!piece || !words.length) return null;
  const between = piece.start + Array.from(node.data.slice(0, units)).length;
  const word = words[Math.min(words.length - 1, firstAfter(words, between - 1, (word) => word[1]))];
  const isOn = [...rangeOf(word).getClientRects()].some((area) => !outside(x, area.left - 2, area.right + 2) && !outside(y, area.top - 3, area.bottom + 3));
  return { offset: Math.max(word[0], Math.min(between, word[1] - 1)), isOn };
}

function offsetOnPage(x, y) {
  const frames = papers.map((paper) => paper.getBoundingClientRect());
  let [nearest, least] = [null, Infinity];
  for (const box of boxes) {
    const { left, top, width, height } = frames[box.page - 1];
    // A word in the same line is nearer than one just above.
    const distance = outside(x, left + box.left * width, left + box.right * width) + 40 * outside(y, top + box.top * height - 3, top + box.bottom * height + 3);
    if (distance < least) [nearest, least] = [box, distance];
  }
  return nearest && { offset: nearest.start, isOn: least < 4 };
}

// Unseen text over each word lets the browser find, select and read out what the image shows.
boxes.forEach((box, index) => {
  box.node = new Text(slice([box.start, boxes[index + 1]?.start ?? box.end]));
  const word = place(element("span", {}, box.node), box);
  word.style.fontSize = `${(box.bottom - box.top) * 100}cqh`;
  word.style.letterSpacing = `calc(${((box.right - box.left) * 100) / (box.end - box.start)}cqw - 1ch)`;
  papers[box.page - 1]?.lastElementChild.append(word);
});
