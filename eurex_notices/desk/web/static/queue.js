import "./bulk.js";
import { $, $$, api, fetchPage, handlers, on, toast, uploadNotices } from "./frame.js";

const REFRESH_MILLISECONDS = 1500;
const filters = $("#filters");
const rows = () => $$(".queue tbody tr[data-id]:not(details:not([open]) *)");
const lastServed = new Map($$("[data-live]").map((part) => [part.id, part.innerHTML]));
let chosenId = null;
let latestRequest = 0;
let shownRequest = 0;

function mark() {
  const row = rows().find((row) => row.dataset.id === chosenId) ?? rows()[0];
  $$(".queue tbody tr").forEach((other) => other.classList.toggle("selected", other === row));
}

function move(by) {
  const row = rows()[rows().indexOf($(".queue .selected")) + by];
  if (!row) return;
  chosenId = row.dataset.id;
  mark();
  $("a", row).focus({ preventScroll: true });
  row.scrollIntoView({ block: "nearest" });
}

async function refresh() {
  const request = ++latestRequest;
  const address = location.href;
  const page = await fetchPage(address);
  if (!page || address !== location.href || request < shownRequest) return;
  shownRequest = request;
  for (const fresh of $$("[data-live]", page)) {
    if (lastServed.get(fresh.id) === fresh.innerHTML) continue;
    lastServed.set(fresh.id, fresh.innerHTML);
    if ($("#folded")?.open) $("#folded", fresh)?.setAttribute("open", "");
    document.getElementById(fresh.id)?.replaceWith(fresh);
  }
  document.dispatchEvent(new Event("refreshed"));
  mark();
}

async function keepFresh() {
  if (!document.hidden) await refresh();
  setTimeout(keepFresh, REFRESH_MILLISECONDS);
}

const openSelected = () => $(".queue .selected a")?.click();

filters?.addEventListener("input", () => {
  const given = [...new FormData(filters)].filter(([, value]) => value);
  // The start page searches all documents, and comes back when the search is cleared.
  history.replaceState(null, "", "start" in filters.dataset && !filters.q.value ? "/" : `/?${new URLSearchParams(given)}`);
  chosenId = null;
  refresh();
});
filters?.addEventListener("submit", (event) => event.preventDefault());
filters?.q.addEventListener("keydown", async (event) => {
  if (event.key !== "Enter" && event.key !== "ArrowDown") return;
  event.preventDefault();
  await refresh();
  move(0);
});

Object.assign(handlers.keys, {
  j: () => move(1),
  k: () => move(-1),
  ArrowDown: () => move(1),
  ArrowUp: () => move(-1),
  Enter: (event) => event.target === document.body && openSelected(),
});
on("click", ".queue tbody tr[data-id]", (row, event) => event.target.closest("a, td.choose") || $("a", row).click());
on("click", "#upload", () => $("#files").click());
on("change", "#files", async (input) => {
  await uploadNotices([...input.files]);
  input.value = "";
});
on("click", "#retry", async (button) => {
  button.disabled = true;
  for (const { id, revision } of rows().map((row) => row.dataset)) {
    const retry = api("POST", `/documents/${id}/reread`, { revision: Number(revision) });
    await retry.catch((error) => toast(`Document ${id}: ${error.message}`, { error: true }));
  }
  await refresh();
  button.disabled = false;
});
document.addEventListener("uploaded", refresh);
document.addEventListener("changed", refresh);
mark();
setTimeout(keepFresh, REFRESH_MILLISECONDS);
