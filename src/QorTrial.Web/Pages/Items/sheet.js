// Keeps a SheetForm up to date while one types: it shows what judge.js finds, in the markup of ItemRow.razor.
document.querySelectorAll("form[data-rules]").forEach(form => {
  const rules = JSON.parse(form.dataset.rules);
  const judge = QorJudge(rules);
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const setText = (element, text) => element.textContent !== text && (element.textContent = text);
  const ticks = input => input.type === "radio" || input.type === "checkbox";
  const byName = new Map([...rules.heading, ...rules.items].map(item => [item.name, item]));
  const byId = new Map(rules.items.map(item => [item.id, item]));

  const rows = new Map();
  for (const element of form.querySelectorAll("[data-item]")) {
    const item = byName.get(element.dataset.item);
    rows.set(item.name, {
      item,
      element,
      position: rows.size,
      inputs: [...element.querySelectorAll("[name]")].filter(input => input.name === item.name),
      reason: element.querySelector(".reason"),
      says: element.querySelector(".says"),
      output: element.querySelector("output"),

      // The server knows of faults that this script does not, so its word stands until the item is changed.
      refused: element.querySelector(".fault")?.textContent,
    });
  }
  const rowOf = target => rows.get(target.closest?.("[data-item]")?.dataset.item);
  const textsOf = row => row.inputs.filter(input => !ticks(input) || input.checked).map(input => input.value);
  const isFilled = row => row.inputs.some(input => (ticks(input) ? input.checked : input.value.trim() !== ""));
  const quotes = [...form.querySelectorAll("[data-quotes]")];
  const checks = [...form.querySelectorAll(".check")];
  const [next, announcer] = [form.querySelector(".next-doubt"), form.querySelector("[data-announces]")];
  const clearAll = form.querySelector(".clears-all");

  // The rows that have an answer, though other answers say that they do not apply. Only the user clears them.
  let leftOver = [];

  // A blank is pointed out once the user has gone past it, and a half-typed value only after a pause.
  let reached = "begun" in form.dataset ? Infinity : -1;
  let [typing, pause, isPressed, isDue] = [null, 0, false, false];

  function now() {
    const typed = name => form.elements[name]?.value ?? "";
    const date = rules.dateInput && QorTyped.read({ type: "date" }, [typed(rules.dateInput)], rules.order);
    const time = rows.has("time") && QorTyped.read({ type: "time" }, [typed("time")], rules.order);
    return date ? `${date}T${time || "00:00"}` : rules.now;
  }

  function shown(item, value) {
    if (item.type === "boolean") return value === "true" ? "Yes" : "No";
    if (!item.type.startsWith("choice")) return value;
    const inputs = rows.get(item.name)?.inputs ?? [];
    const chosen = inputs.flatMap(input => (ticks(input) ? (input.checked ? [input.parentElement] : []) : [...input.selectedOptions]));
    return inputs.length === 0 ? item.quote : chosen.map(option => option.textContent).join(", ").slice(0, 20000);
  }

  function clear(row) {
    for (const input of row.inputs) {
      if (ticks(input)) input.checked = false;
      else input.value = "";
    }
    row.inputs[0].dispatchEvent(new Event("input", { bubbles: true }));
  }

  function say(row, messages) {
    const said = JSON.stringify(messages);
    if (row.said === said) return;
    const isNews = row.said !== undefined;
    row.said = said;
    row.says.replaceChildren(
      ...messages.map(([className, textContent, check]) => {
        const message = make("p", { className, textContent });
        if (check) message.dataset.check = check;
        if (check === "hidden" && row.inputs.length > 0 && isFilled(row)) {
          message.append(" ", make("button", { type: "button", className: "button small clears", textContent: "Clear the answer" }));
        }
        return message;
      }),
    );
    if (isNews && messages.length > 0) announcer.textContent = messages.map(message => message[1]).join(" ");
  }

  function show(row, state) {
    const { item, element, inputs, reason, output } = row;
    const [filled, isTyping] = [isFilled(row), row === typing];
    const fault = row.refused ?? (isTyping ? null : state.fault);
    element.classList.toggle("off", state.applies === false && !filled && !reason?.value && !fault);
    element.classList.toggle("invalid", Boolean(fault));
    element.classList.toggle("filled", filled);
    if (inputs.length > 0 && !ticks(inputs[0])) inputs[0].ariaInvalid = fault ? "true" : null;
    if (reason) {
      // Tab stops at the reason only where one is wanted or given.
      reason.tabIndex = reason.value !== "" || state.doubts.includes("required") ? 0 : -1;
      setText(reason.options[0], reason.value === "" ? "Missing?" : "Not missing");
    }
    if (output && item.formula && !state.isErased) {
      const text = state.value === undefined ? "–" : item.type.startsWith("date") ? QorTyped.spell(state.value) : shown(item, state.value);
      setText(output, state.value !== undefined && item.unit ? `${text} ${item.unit}` : text);
    }
    if (!row.says) return;
    const understood = inputs.length > 0 && QorTyped.understood(item, inputs[0].value, state.value);
    const isSaid = check => (check === "required" ? row.position < reached || (row.isTouched && !isTyping) : check === "hidden" || !isTyping);
    say(
      row,
      fault
        ? [["fault", fault]]
        : [...(understood ? [["understood", understood]] : []), ...state.doubts.filter(isSaid).map(check => ["doubt", item[check], check])],
    );
  }

  const toCheck = () => [...form.querySelectorAll(".item:not(.off) :is(.fault, .doubt), .check:not([hidden])")];

  function update() {
    // Nothing may move between the press of a button and its release, or the click would land elsewhere.
    isDue = isPressed;
    if (isPressed) return;
    const { items, failed, textOf } = judge(item => {
      const row = rows.get(item.name);
      return row?.inputs.length > 0 ? { texts: textsOf(row), reason: row.reason.value, isTouched: row.isTouched } : null;
    }, now());
    for (const row of rows.values()) {
      if (row.item.id) show(row, items.get(row.item.id));
      else {
        const value = QorTyped.read(row.item, textsOf(row), rules.order);
        show(row, { value, doubts: [], fault: value === null ? `Expected ${row.item.expected}.` : null });
      }
    }
    for (const quote of quotes) {
      const [item, { value }] = [byId.get(quote.dataset.quotes), items.get(quote.dataset.quotes)];
      const { code } = quote.dataset;
      setText(quote, code !== undefined ? (textOf(item, value, code) === "1" ? "Yes" : "No") : value === undefined ? "______" : shown(item, value));
    }
    for (const check of checks) {
      const isFailed = failed.includes(check.dataset.check);
      if (isFailed && check.hidden && !typing) announcer.textContent = check.textContent;
      check.hidden = !isFailed || (check.hidden && typing !== null);
    }
    for (const link of form.querySelectorAll(".contents a")) link.parentElement.hidden = !form.querySelector(`${link.hash} > .item:not(.off)`);
    const count = toCheck().length;
    next.hidden = count === 0;
    setText(next, `${count} to check`);
    leftOver = [...rows.values()].filter(row => row.reason && items.get(row.item.id).applies === false && (isFilled(row) || row.reason.value));
    clearAll.hidden = leftOver.length < 2;
    setText(clearAll, `Clear ${leftOver.length} answers that no longer apply`);
  }

  // Many changes at once make one update. In a form so long that an update would hold up the keys, it waits for a gap.
  let [isQueued, isSlow] = [false, false];
  function catchUp() {
    if (!isQueued) return;
    const start = performance.now();
    isQueued = false;
    update();
    isSlow = performance.now() - start > 25;
  }

  let gap = 0;
  function updateSoon() {
    isQueued = true;
    clearTimeout(gap);
    if (typing && isSlow) gap = setTimeout(catchUp, 250);
    else queueMicrotask(catchUp);
  }

  form.addEventListener("input", event => {
    const { target } = event;
    const row = target.name && rowOf(target);
    if (row) {
      Object.assign(row, { isTouched: true, refused: undefined });
      if (target !== row.reason && row.reason && isFilled(row)) row.reason.value = "";
      clearTimeout(pause);
      typing = event.inputType ? row : null;
      if (typing) pause = setTimeout(() => ((typing = null), update()), 900);
    }
    updateSoon();
  });

  form.addEventListener("focusin", ({ target }) => {
    const position = rowOf(target)?.position ?? (target.matches(".pinned .primary") ? Infinity : -1);
    if (position <= reached && !typing) return;
    [reached, typing] = [Math.max(reached, position), null];
    updateSoon();
  });

  document.addEventListener("pointerdown", ({ target }) => (isPressed = !target.matches("select, option, [type=range]")), true);
  for (const type of ["pointerup", "pointercancel", "keydown"]) {
    document.addEventListener(type, () => setTimeout(() => ((isPressed = false), isDue && update())), true);
  }

  const stopsOf = () =>
    [...form.querySelectorAll("input:not([type=hidden], [type=range]), select:not(.reason), textarea, .pinned .primary")].filter(
      stop => !stop.closest(".off, [hidden]"),
    );

  function goOn(from) {
    const row = rowOf(from);
    const isAfter = stop => from.compareDocumentPosition(stop) & Node.DOCUMENT_POSITION_FOLLOWING;
    const stop = stopsOf().find(other => isAfter(other) && (from.type === "search" || !row || rowOf(other) !== row));
    const ticked = stop.type === "radio" && rowOf(stop)?.inputs.find(input => input.checked);
    (ticked || stop).focus();
  }

  // A digit is an option's code, and a letter the start of its label. The same letter again takes the next such option.
  function pick(row, from, key) {
    const at = row.inputs.indexOf(from) + (from.checked ? 1 : 0);
    const inTurn = [...row.inputs.slice(at), ...row.inputs.slice(0, at)];
    const codeOf = input => (row.item.type === "boolean" ? (input.value === "true" ? "1" : "0") : input.value.toLowerCase());
    const byLabel = inTurn.find(input => input.parentElement.textContent.trim().toLowerCase().startsWith(key));
    const byCode = inTurn.find(input => codeOf(input) === key);
    const option = /\d/.test(key) ? byCode ?? byLabel : byLabel ?? byCode;
    option?.focus();
    if (option?.type === "radio") option.click();
  }

  form.addEventListener("keydown", event => {
    const { target, key } = event;
    const row = rowOf(target);
    const isAnswer = row?.inputs.includes(target);
    if (event.isComposing) return;
    if (key === "Enter" || key === "Tab") catchUp();
    if (event.altKey && !event.ctrlKey && event.code === "KeyM" && row?.reason && !isFilled(row)) row.reason.focus();
    else if (event.altKey || event.ctrlKey || event.metaKey) return;
    else if (key === "Enter" && target.matches("input, select")) goOn(target);
    else if ((key === "Delete" || key === "Backspace") && isAnswer && (ticks(target) || target.matches("select"))) clear(row);
    else if (isAnswer && ticks(target) && /^\S$/u.test(key)) pick(row, target, key.toLowerCase());
    else if (isAnswer && /^t$/i.test(key) && row.item.type.startsWith("date") && target.selectionEnd - target.selectionStart === target.value.length) {
      target.value = QorTyped.write(rules.today, rules.order) + (row.item.type === "date" ? "" : " ");
      target.dispatchEvent(new InputEvent("input", { bubbles: true, inputType: "insertText" }));
    } else return;
    event.preventDefault();
  });

  for (const row of rows.values()) {
    if (row.inputs[0]?.type !== "radio") continue;
    row.reason.before(make("button", { type: "button", className: "clears takes-back", tabIndex: -1, textContent: "Clear" }));
  }

  let lastChecked = -1;
  form.addEventListener("click", ({ target }) => {
    if (target.matches(".clears")) {
      const row = rowOf(target);
      if (target.matches(".takes-back")) row.inputs[0].focus();
      else goOn(target);
      clear(row);
    } else if (target === clearAll) {
      const labels = leftOver.map(row => row.element.querySelector(".asks > *").textContent.slice(0, 80));
      if (!confirm(`Clear these ${labels.length} answers?\n\n${labels.slice(0, 15).join("\n")}${labels.length > 15 ? "\n…" : ""}`)) return;
      for (const row of leftOver) {
        row.reason.value = "";
        clear(row);
      }
    } else if (target === next) {
      const all = toCheck();
      const message = all[(lastChecked = (lastChecked + 1) % all.length)];
      const row = rowOf(message) ?? rowOf(message.previousElementSibling ?? message);
      message.scrollIntoView({ block: "center" });
      row?.inputs[0]?.focus({ preventScroll: true });
    }
  });

  update();
});

// A review is saved by Ctrl+Enter too, and never by Enter alone, which someone may be pressing to pass blank items.
document.addEventListener("keydown", event => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || event.repeat) return;
  const button = document.querySelector(".sheet-form .pinned .primary");
  if (button) event.preventDefault();
  button?.click();
});
