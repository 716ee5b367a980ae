// A list of choices beside something on the screen. Typing narrows it.
// It takes keys without taking the focus, which would end an edit or the selection on the page.

import { $, $$, element } from "./frame.js";

const GAP = 6;
let close = null;

export const closeMenu = () => close?.();

/** Each item has a `label` and a `choose`, and may have a `value` and a `remark`. */
export function openMenu(title, items, { left, top, bottom, limit = innerWidth }) {
  closeMenu();
  const [heading, list] = [element("p", { className: "title" }), element("ul", { role: "listbox", ariaLabel: title, tabIndex: 0 })];
  const menu = document.body.appendChild(element("div", { id: "menu" }, heading, list));
  const until = new AbortController();
  let [typed, shown, current] = ["", items, 0];
  close = () => {
    until.abort();
    menu.remove();
    close = null;
  };
  const choose = (item) => {
    closeMenu();
    item.choose();
  };

  function point(index) {
    current = (index + shown.length) % shown.length;
    $$("li", list).forEach((line, number) => (line.ariaSelected = String(number === current)));
    list.children[current]?.scrollIntoView({ block: "nearest" });
  }

  function draw() {
    const wanted = typed.toLowerCase().split(" ");
    shown = items.filter((item) => wanted.every((word) => `${item.label} ${item.value ?? ""}`.toLowerCase().includes(word)));
    const hint = typed ? element("b", {}, typed) : `${items.length > 8 ? `${items.length} choices: type` : "Type"} to narrow`;
    heading.replaceChildren(element("span", {}, title), element("span", { className: "muted" }, hint, shown.length ? "" : ": no match"));
    list.replaceChildren(...shown.map((item, index) => {
      const parts = [element("span", {}, item.label), element("span", { className: "muted" }, item.remark ?? ""), element("span", { className: "code" }, item.value ?? "")];
      return element("li", { role: "option", onclick: () => choose(item), onmousemove: () => index === current || point(index) }, ...parts);
    }));
    point(0);
  }

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.key === "Shift") return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (event.key === "Escape") closeMenu();
    else if (event.key === "Enter") event.repeat || (shown[current] && choose(shown[current]));
    else if (event.key === "ArrowDown" || event.key === "ArrowUp") point(current + (event.key === "ArrowDown" ? 1 : -1));
    else if (event.key === "Backspace" || event.key.length === 1) {
      typed = event.key === "Backspace" ? typed.slice(0, -1) : typed + event.key;
      draw();
    }
  }, { capture: true, signal: until.signal });
  addEventListener("mousedown", (event) => (menu.contains(event.target) ? event.preventDefault() : closeMenu()), { capture: true, signal: until.signal });

  draw();
  const { width, height } = menu.getBoundingClientRect();
  const fitsBelow = bottom + GAP + height < innerHeight;
  menu.style.left = `${Math.max(GAP, Math.min(left, limit - width - GAP))}px`;
  if (fitsBelow) menu.style.top = `${Math.max(bottom, $(".bar").offsetHeight) + GAP}px`;
  else menu.style.bottom = `${Math.max(GAP, Math.min(innerHeight - top + GAP, innerHeight - height - GAP))}px`;
}
