import { $, $$, api, element, fileForm, handlers, on } from "./frame.js";

const RATE_HINT = "Write a foreign price with its currency, as 226 GBX. Any other rate is asked for.";
const form = $("#adjustment");
const address = `/documents/${form.dataset.id}`;
const typed = () => Object.fromEntries(new FormData(form));

function showProblem(error) {
  $("#problem").textContent = error?.message ?? "";
  $("#problem").hidden = !error;
  if (error) $("#problem").scrollIntoView({ block: "nearest" });
}

/** Adds an input for each value that the engine asks for and the form lacks. */
function askFor(needed) {
  const given = JSON.parse($("#inputs").dataset.given);
  for (const { key, label, optional } of needed) {
    const present = $(`[name="${CSS.escape(key)}"]`, form);
    if (present?.closest("#inputs")) {
      present.ariaRequired = String(!optional);
      continue;
    }
    const input = element("input", { name: key, value: present?.value ?? given[key] ?? "", autocomplete: "off" });
    input.ariaRequired = String(!optional);
    present?.closest("label").remove();
    // The engine words an optional rate to follow its option on the command line.
    const isSpareRate = optional && key.startsWith("fx:");
    const name = isSpareRate ? `${key.slice(3)} rate` : label[0].toUpperCase() + label.slice(1);
    const hint = isSpareRate ? element("small", {}, RATE_HINT) : "";
    $("#inputs").append(element("label", {}, optional ? `${name} (optional)` : name, input, hint));
  }
}

const focusFirstGap = () => ($$("#inputs [aria-required=true]").find((input) => !input.value) ?? $("#run")).focus();

async function askForBook() {
  const book = $("#book").disabled ? "" : `?book=${$("#book").value}`;
  await api("GET", `${address}/inputs${book}`).then(askFor, showProblem);
  if (!$("#outcome")) focusFirstGap();
}

async function uploadBook([file]) {
  try {
    const book = await api("POST", "/books", fileForm(file));
    $$(`#book option:is([value="${book.id}"], :not([value]))`).forEach((option) => option.remove());
    $("#book").prepend(new Option(book.file, book.id, true, true));
    $("#book").disabled = $("#run").disabled = false;
    showProblem(null);
    form.dispatchEvent(new Event("input"));
    await askForBook();
  } catch (error) {
    showProblem(error);
  }
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  $("#run").disabled = true;
  try {
    const made = await api("POST", `${address}/adjustments`, { book: Number($("#book").value), inputs: typed() });
    location.assign(`?result=${made.id}`);
  } catch (error) {
    askFor(error.missing ?? []);
    showProblem(error.missing ? new Error("A value that the adjustment needs is still missing.") : error);
    focusFirstGap();
  } finally {
    $("#run").disabled = false;
  }
});

// Figures on the right that no longer follow from the form must not look current.
form.addEventListener("input", () => $("#outcome")?.classList.add("outdated"));
handlers.drop = uploadBook;
on("click", "#upload", () => $("#files").click());
on("change", "#files", (input) => uploadBook(input.files).then(() => (input.value = "")));
on("change", "#book", askForBook);
await askForBook();
askFor(Object.keys(JSON.parse($("#inputs").dataset.given)).filter((key) => !(key in typed())).map((key) => ({ key, label: key })));
$("details").open = $$("#more :is(input, select)").some((input) => input.value);
