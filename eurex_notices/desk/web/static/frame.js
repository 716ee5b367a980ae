// What every page has: API calls, messages, keys, dialogs and dropped files.

export const $ = (selector, root = document) => root.querySelector(selector);
export const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const target = event.target.closest?.(selector);
    if (target) handle(target, event);
  });
}

export async function api(method, path, body) {
  const headers = { "X-CSRF-Token": $("meta[name=csrf]").content };
  if (body && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const response = await fetch(`/api${path}`, { method, headers, body }).catch(() => {
    throw new Error("The desk does not answer. Nothing was changed here; try again.");
  });
  const answer = await response.json().catch(() => ({ detail: `The desk answered ${response.status}` }));
  if (response.status === 401) answer.detail = "Your login has ended. Log in again in another tab, then repeat this.";
  if (response.status === 403 && (await renewCsrf())) return api(method, path, typeof body === "string" ? JSON.parse(body) : body);
  if (!response.ok) throw Object.assign(new Error(answer.detail), { code: answer.code, missing: answer.missing });
  return answer;
}

/** After a new login in another tab, this page can go on without losing what was typed. */
async function renewCsrf() {
  const fresh = (await fetchPage("/settings"))?.querySelector("meta[name=csrf]")?.content;
  const meta = $("meta[name=csrf]");
  return Boolean(fresh && fresh !== meta.content && (meta.content = fresh));
}

export async function fetchPage(url) {
  const response = await fetch(url).catch(() => null);
  if (!response?.ok || response.redirected) return null;
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

export function toast(text, { error = false, link = null, seconds = error ? 10 : 6 } = {}) {
  const message = element("p", { className: error ? "error" : "" }, text);
  for (const { href, text, key } of [link ?? []].flat()) {
    message.append(element("a", { href }, text));
    if (key) message.lastChild.dataset.key = key;
  }
  $("#toasts").append(message);
  $$("#toasts p").slice(0, -4).forEach((old) => old.remove());
  setTimeout(() => message.remove(), seconds * 1000);
}

export function goWithToast(url, text, options = {}) {
  sessionStorage.setItem("toast", JSON.stringify([text, options]));
  location.assign(url);
}

export function fileForm(file) {
  // A browser sends the whole file before it looks at the desk's refusal.
  const limit = Number($("#drop-hint").dataset.limit);
  if (file.size > limit) throw new Error(`Larger than the limit of ${limit / 2 ** 20} MB`);
  const form = new FormData();
  form.append("file", file);
  return form;
}

export async function uploadNotices(files) {
  for (const file of files) {
    try {
      const [received] = await api("POST", "/documents", fileForm(file));
      const text = received.duplicate ? `${file.name} is here already` : `${file.name} uploaded`;
      toast(text, { link: { href: `/documents/${received.id}`, text: "Open" } });
    } catch (error) {
      toast(`${file.name}: ${error.message}`, { error: true });
    }
    document.dispatchEvent(new Event("uploaded"));
  }
}

/** Pages put their own handlers here. An element with `data-key` needs none. */
export const handlers = { keys: {}, drop: uploadNotices };

document.addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || $("dialog[open]")) return;
  if (event.target.matches("input:not(.tick), select, textarea")) {
    if (event.key === "Escape") event.target.blur();
    return;
  }
  const control = $(`[data-key="${CSS.escape(event.key)}"]:not(.outdated *)`);
  const handle = handlers.keys[event.key];
  if (handle) {
    if (handle(event) !== false) event.preventDefault();
  } else if (control) {
    event.preventDefault();
    // A key held down must not confirm one document after another.
    if (control.matches("input")) control.select();
    else if (!event.repeat) control.click();
  }
});

on("click", "[data-open]", (button) => document.getElementById(button.dataset.open).showModal());
on("click", "[data-close]", (button) => button.closest("dialog").close());

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  $("#drop-hint").hidden = false;
});
document.addEventListener("dragleave", (event) => {
  if (!event.relatedTarget) $("#drop-hint").hidden = true;
});
document.addEventListener("drop", (event) => {
  $("#drop-hint").hidden = true;
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  handlers.drop([...event.dataTransfer.files]);
});

const carried = sessionStorage.getItem("toast");
sessionStorage.removeItem("toast");
if (carried) toast(...JSON.parse(carried));
