import { $, $$, api, goWithToast, on, toast } from "./frame.js";

const REFRESH_MILLISECONDS = 2000;
const { id, seal, still } = $("main").dataset;
const DONE = {
  release: "Released", correct: "Corrected", withdraw: "Withdrawn", close: "Closed", reopen: "Reopened", inputs: "Saved",
  explain: "Explained", decline: "The request is gone", join: "Joined", "keep-apart": "Kept as an event of its own",
};
let isTyping = false;

function bodyOf(step, values) {
  if (step === "inputs") return { inputs: values };
  if (step === "explain") return { ...values, breaks: tickedBreaks() };
  return step === "release" || step === "correct" ? { acknowledge: "acknowledge" in values } : values;
}

/** Null stands for all, with those that the page has no room for. */
function tickedBreaks() {
  if ($("#breaks[data-more]") && !$("[name=break]:not(:checked)")) return null;
  return $$("[name=break]:checked").map((box) => Number(box.value));
}

on("submit", "form[data-step]", async (form, event) => {
  event.preventDefault();
  const { step } = form.dataset;
  const button = event.submitter ?? $("button:not([type])", form);
  const body = { seal, ...bodyOf(step, Object.fromEntries(new FormData(form))) };
  button.disabled = true;
  try {
    const answer = await api(step === "inputs" ? "PUT" : "POST", `/events/${id}/${step}`, body);
    goWithToast(`/events/${answer.id}`, answer.proposed === step ? "Noted. A second person must agree." : DONE[step]);
  } catch (error) {
    if (error.code === "stale" && step !== "inputs") return goWithToast(location.pathname, error.message, { error: true });
    const note = $("[role=alert]", form);
    if (note) Object.assign(note, { textContent: error.message, hidden: false });
    else toast(error.message, { error: true });
    button.disabled = false;
  }
});

on("input", "#typing", () => {
  isTyping = true;
  // Figures that no longer follow from the form must not be released, or look current.
  $("#effect").classList.add("outdated");
  $("[data-open=release], [data-open=correct]")?.setAttribute("disabled", "");
});
on("click", "#show-inputs", (button) => {
  $("#typing").hidden = false;
  $("#typing details").open = button.hidden = true;
});
on("click", "[data-printed]", (button) => {
  Object.assign($("[name=take_printed]"), { checked: true, value: button.dataset.printed });
  $("#typing").requestSubmit();
});
on("change", "#owner", (choice) => tell("PUT", "owner", { owner: choice.value || null }, "The owner is set"));
on("submit", "#note", (form, event) => {
  event.preventDefault();
  tell("POST", "notes", { text: form.elements.text.value }, "Noted");
});

function tell(method, part, body, done) {
  api(method, `/events/${id}/${part}`, body).then(
    () => goWithToast(location.pathname, done),
    (error) => toast(error.message, { error: true }),
  );
}

on("click", "[data-fill]", (button) => ($("[name=date]").value = button.dataset.fill));

// A page that can be released never changes by itself: what is released is what was looked at.
async function keepFresh() {
  const answer = document.hidden ? null : await api("GET", `/events/${id}`).catch(() => null);
  if (answer && answer.seal !== seal && !isTyping && !$("#note input")?.value && !$("dialog[open]")) return location.reload();
  setTimeout(keepFresh, REFRESH_MILLISECONDS);
}
if (still === undefined) setTimeout(keepFresh, REFRESH_MILLISECONDS);
