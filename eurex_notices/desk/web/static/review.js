// The review page: its steps, such as confirming, and its keys.

import { markAsOutside } from "./editing.js";
import { $, $$, goWithToast, handlers, on, toast } from "./frame.js";
import { address, afterConcern, change, correct, dress, goTo, isBusy, move, moveRow, pathOf, select, selected, stops, undo } from "./panel.js";
import { enterPage } from "./picking.js";
import { nextAfter } from "./trail.js";
import { offerEmptyPlaces, useInHand } from "./using.js";
import { placeOf } from "./viewer.js";

const GLANCE_MILLISECONDS = 2000;

// A step that opens the next document is easily taken twice. So that one cannot be confirmed until the reviewer
// has done something else on it, or has had time to look.
const wasLedHere = sessionStorage.getItem("led-on") && document.referrer.includes("/documents/");
let unseenUntil = wasLedHere ? performance.now() + GLANCE_MILLISECONDS : 0;
sessionStorage.removeItem("led-on");
for (const type of ["keydown", "mousedown", "wheel"]) {
  addEventListener(type, (event) => {
    const confirms = event.key === "c" || event.target.closest?.("#confirm");
    if (!confirms && !event.repeat) unseenUntil = 0;
  }, { capture: true, passive: true });
}

function outcomeOf(answer, step) {
  const name = answer.company ?? answer.file;
  const back = { href: address, text: "Back to it" };
  if (step === "send-back") return [`${name} is sent back to ${answer.returned_to}`, back];
  if (step === "dismiss") return [answer.request ? `Dismissing ${name} waits for a colleague` : `${name} is dismissed`, back];
  if (answer.status === "second_review") return [`${name} now waits for a second reviewer`, back];
  if (answer.objection) return [`${name} is confirmed. ${answer.objection}`, back];
  return [`${name} is confirmed`, { href: `/events/${answer.event_id}`, text: "Effect on the book (e)", key: "e" }, { href: `${address}/adjust`, text: "Adjust another book (b)", key: "b" }];
}

async function takeStep(step, body = {}) {
  if (isBusy() || $(".editor")) return;
  if (step === "confirm" && performance.now() < unseenUntil) {
    unseenUntil = performance.now() + GLANCE_MILLISECONDS;
    return toast("Not confirmed: this is the next document. Look at it first.");
  }
  const leadsOn = ["confirm", "dismiss"].includes(step) || (step === "send-back" && "comment" in body);
  const answer = await change("POST", `/${step}`, body, ({ status }) => leadsOn || status === "reading");
  if (answer.status === "reading") return location.reload();
  if (answer.error || !leadsOn) return afterConcern(answer);
  const [text, ...link] = outcomeOf(answer, step);
  sessionStorage.setItem("led-on", "yes");
  goWithToast(nextAfter(address), text, { link, seconds: 12 });
}

on("click", "[data-show]", (link) => {
  if (link.matches(".unread") && link === selected()) useInHand();
  else if (link.matches(".unread, .sentence, .changes .show:not(.selected)")) select(link);
  else goTo(link.dataset.show);
});
on("click", "button[data-step]", (button) => takeStep(button.dataset.step));
on("click", "[data-alternative]", async (button) => {
  const edit = JSON.parse(button.dataset.alternative);
  if (!isBusy()) afterConcern(await correct(edit), edit.path);
});
on("click", "[data-acknowledge]", (button) => takeStep("acknowledge", { acknowledge: button.dataset.acknowledge.split(" ") }));
on("click", "[data-pass]", (button) => takeStep("pass", { sentences: [button.dataset.pass], harmless: !("takeBack" in button.dataset) }));
on("submit", "form[data-step]", (form, event) => {
  if (form.method !== "dialog") event.preventDefault();
  takeStep(form.dataset.step, Object.fromEntries(new FormData(form)));
});

const once = (act) => (event) => event.repeat || act();
const press = (find) => once(() => find()?.click());
Object.assign(handlers.keys, {
  j: () => moveRow(1),
  k: () => moveRow(-1),
  ArrowDown: () => moveRow(1),
  ArrowUp: () => moveRow(-1),
  ArrowRight: () => move(1),
  ArrowLeft: () => move(-1),
  Enter: (event) => event.target === document.body && selected()?.click(),
  a: press(() => $(".concern.current [data-acknowledge]")),
  m: press(() => $(".concern.current [data-pass]:not([data-take-back])")),
  x: press(() => selected()?.closest(".chip, tr")?.querySelector("[data-remove]")),
  z: once(() => undo().catch((error) => toast(error.message, { error: true }))),
  i: once(offerEmptyPlaces),
  o: once(markAsOutside),
  p: once(() => enterPage(placeOf(pathOf(selected()))?.span)),
  u: once(() => useInHand()),
});
for (let number = 1; number <= 9; number++) {
  handlers.keys[number] = press(() => $$(".concern.current [data-alternative]:not([data-no-key])")[number - 1]);
}

// Coming back through the browser's history must not show a page frozen in mid-request.
addEventListener("pageshow", (event) => event.persisted && location.reload());
dress();
select(stops()[0]);
