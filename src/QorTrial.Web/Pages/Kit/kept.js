// Keeps what is typed into a form with data-kept through Back, a reload and a new sign-in. The copy stays in this tab,
// encrypted with the key that TypedCopy.cs describes, and goes when the form is saved or cancelled, and at sign-out.
(async () => {
  const PREFIX = "qortrial-typed-";
  const SENT = `${PREFIX}sent`;
  const KEPT_FOR = 12 * 60 * 60 * 1000;
  const nameOf = form => PREFIX + form.dataset.kept.slice(0, 64);
  const storage = (() => {
    try {
      return crypto.subtle && sessionStorage;
    } catch {
      return null;
    }
  })();

  // Only a post that was saved leads to a page with a message of success.
  if (storage?.getItem(SENT) && document.querySelector(".notice.good[role=status]")) storage.removeItem(storage.getItem(SENT));
  storage?.removeItem(SENT);
  let leaving = false;
  document.addEventListener("submit", ({ target }) => {
    leaving = true;
    if (target.dataset.kept) storage?.setItem(SENT, nameOf(target));
    if (target.getAttribute("action") === "/sign-out") storage?.clear();
  });

  const form = document.querySelector("form[data-kept]:has(input:not([type=hidden]))");
  if (!form) return;
  const inputs = new Map();
  for (const input of form.elements) {
    if (input.name && input.type !== "submit") inputs.set(input.name, [...(inputs.get(input.name) ?? []), input]);
  }
  const ticks = input => input.type === "radio" || input.type === "checkbox";
  const read = name => inputs.get(name).filter(input => !ticks(input) || input.checked).map(input => input.value);
  const touched = new Set();

  // Nothing can be kept over plain HTTP, where a browser offers no encryption. It then asks before the page is left.
  let isKept = Boolean(storage);
  addEventListener("beforeunload", event => touched.size > 0 && !isKept && !leaving && event.preventDefault());
  const forget = () => {
    leaving = true;
    storage?.removeItem(nameOf(form));
  };
  form.querySelector("[data-discards]")?.addEventListener("click", event => {
    if (touched.size === 0 || confirm("Leave this form, and lose what you have typed?")) forget();
    else event.preventDefault();
  });

  const bytes = Uint8Array.from(form.dataset.kept.slice(64).match(/../g), pair => parseInt(pair, 16));
  const key = storage && crypto.subtle.importKey("raw", bytes, "AES-GCM", false, ["encrypt", "decrypt"]);
  const toText = buffer => btoa(Array.from(new Uint8Array(buffer), byte => String.fromCharCode(byte)).join(""));
  const toBytes = text => Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
  let saves = 0;

  async function save() {
    const [turn, iv] = [++saves, crypto.getRandomValues(new Uint8Array(12))];
    const secret = await key;
    if (turn !== saves) return;
    const copy = JSON.stringify({ at: Date.now(), values: [...touched].map(name => [name, read(name)]) });
    const sealed = await crypto.subtle.encrypt({ name: "AES-GCM", iv }, secret, new TextEncoder().encode(copy));
    try {
      if (turn === saves) storage.setItem(nameOf(form), `${toText(iv)} ${toText(sealed)}`);
      isKept = true;
    } catch {
      isKept = false;
    }
  }

  async function load() {
    try {
      const [iv, sealed] = storage.getItem(nameOf(form)).split(" ").map(toBytes);
      const copy = JSON.parse(new TextDecoder().decode(await crypto.subtle.decrypt({ name: "AES-GCM", iv }, await key, sealed)));
      return Date.now() - copy.at < KEPT_FOR ? copy.values : [];
    } catch {
      return [];
    }
  }

  // What an input began with is kept beside it, so that the server still notices a colleague's change.
  const copy = storage ? load() : [];
  form.addEventListener("input", ({ target }) => {
    if (!target.name) return;
    const together = [...(target.closest("[data-item]")?.querySelectorAll("[name]") ?? [])].map(input => input.name);
    for (const name of [target.name, `was.${target.name}`, ...together]) if (inputs.has(name)) touched.add(name);
    if (storage) save();
  });

  const changed = [];
  for (const [name, values] of await copy) {
    if (!inputs.has(name) || touched.has(name)) continue;
    touched.add(name);

    // After a post, the server has judged what the inputs began with, and has the last word on it.
    const isBasis = name.startsWith("was.");
    if ((isBasis && "posted" in form.dataset) || JSON.stringify(read(name)) === JSON.stringify(values)) continue;
    for (const input of inputs.get(name)) {
      if (ticks(input)) input.checked = values.includes(input.value);
      else input.value = values[0];
    }
    if (!isBasis) changed.push(inputs.get(name)[0]);
  }
  if (touched.size > 0 && storage) save();
  if (changed.length === 0) return;

  for (const input of changed) input.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: "restored" }));
  const notice = Object.assign(document.createElement("p"), { className: "notice info", role: "status" });
  const discard = Object.assign(document.createElement("button"), { type: "button", className: "button small", textContent: "Start afresh" });
  discard.addEventListener("click", () => {
    forget();
    location.replace(location.pathname + location.search);
  });
  notice.append("What you typed here earlier is back. It has not been saved yet. ", discard);
  form.before(notice);
})();
