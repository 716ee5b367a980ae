import { $, $$, api, fileForm, goWithToast, handlers, on, toast } from "./frame.js";

/** A file that was refused, kept so that it can be tried with other columns. */
let refused = null;

function changedOptions() {
  const changed = $$("#reading input").filter((input) => input.value.trim() !== input.defaultValue);
  return Object.fromEntries(changed.map((input) => [input.name, input.value.trim()]));
}

async function read(file) {
  $("#upload").disabled = $("#again").disabled = true;
  try {
    const form = file && fileForm(file);
    form?.append("options", JSON.stringify(changedOptions()));
    const book = await (file ? api("POST", "/book", form) : api("PATCH", "/book", { options: changedOptions() }));
    goWithToast("/book", `${book.file} is the standing book`);
  } catch (error) {
    refused = file;
    Object.assign($("#problem"), { textContent: file ? `${file.name}: ${error.message}` : error.message, hidden: false });
    if (file) Object.assign($("#again"), { textContent: "Try that file this way", hidden: false });
    $("#upload").disabled = $("#again").disabled = false;
  }
}

handlers.drop = ([file]) => $("#upload") && read(file);
on("click", "#upload", () => $("#files").click());
on("change", "#files", (input) => read(input.files[0]).then(() => (input.value = "")));
on("submit", "#reading", (_form, event) => {
  event.preventDefault();
  read(refused);
});
on("submit", "#dating", (form, event) => {
  event.preventDefault();
  api("PATCH", "/book", { as_of: form.elements.as_of.value }).then(
    (book) => goWithToast("/book", `${book.file} shows the close of ${book.business_date}`),
    (error) => toast(error.message, { error: true }),
  );
});
