// Works out a form's values, which of its items apply, and its doubts, as FormLogic.cs and Doubt.cs do. It knows nothing
// of the page. FormScriptTests checks that it agrees with the server.
//
//   QorJudge(rules)(answerOf, now) gives { items, failed }.
//     rules     what SheetRules.cs wrote
//     answerOf  takes an item, and gives { texts, reason, isTouched }, or null if the page has no input for it
//     items     by id: { value, fault, applies, doubts }. A blank is undefined; `applies` is null if nobody can tell
//     failed    the ids of the checks that are false
globalThis.QorJudge = rules => {
  "use strict";

  const ERASED = Symbol("an identifying value that cannot be read");
  const items = new Map(rules.items.map(item => [item.id, item]));
  const references = new Map(rules.references.map(reference => [reference.text, reference]));
  const isNumber = item => item.type === "integer" || item.type === "number";
  const ofTexts = tree => QorLogic.evaluate(tree, () => "");
  const quoted = text => `'${text.length > 60 ? `${text.slice(0, 60)}…` : text}'`;

  // Each formula comes after those that it reads. A chain of them can be thousands long, so this keeps its own stack.
  const formulas = new Set();
  const begun = new Set();
  for (const waiting = rules.items.filter(item => item.formula).reverse(); waiting.length > 0; ) {
    const item = waiting.at(-1);
    if (begun.has(item)) formulas.add(waiting.pop());
    else {
      begun.add(item);
      const inputs = item.formula.names.map(name => items.get(references.get(name).item));
      waiting.push(...inputs.filter(input => input?.formula && !begun.has(input)));
    }
  }

  function valueFrom(item, result) {
    if (result === "") return undefined;
    if (isNumber(item)) {
      return ofTexts(item.type === "integer" ? ["call", "round", result] : ["chain", result, "+", "0"]) || undefined;
    }
    if (item.type === "boolean") return String(QorLogic.isTrue(result));
    if (item.type !== "date" && item.type !== "datetime") return result.trim() === "" ? undefined : result;
    const text = result.replace(/^(.{10}) /, "$1T");
    const fitted = item.type === "date" ? text.replace(/T\d\d:\d\d(:\d\d)?$/, "") : text.length === 10 ? `${text}T00:00` : text;
    return QorTyped.read(item, [fitted], "ymd") === fitted ? fitted : undefined;
  }

  // Dates are compared only as far as both are known.
  function isBeyond(item, value, limit, sign, today) {
    if (limit === undefined) return false;
    if (isNumber(item)) return ofTexts(["chain", value, sign, limit]) === "1";
    const other = limit === "today" ? today : limit;
    const [a, b] = [value.slice(0, other.length), other.slice(0, value.length)];
    return sign === "<" ? a < b : a > b;
  }

  function faultOf(item, value, today) {
    if (item.pattern && !new RegExp(`^(?:${item.pattern})$`).test(value.slice(0, 300))) return `Expected ${item.expected}, not ${quoted(value)}.`;
    const { min, max } = item.limits ?? {};
    const [below, above] = isNumber(item) ? ["below the least", "above the greatest"] : ["before the earliest", "after the latest"];
    const say = (side, limit) =>
      `${isNumber(item) ? value : quoted(value)} is ${side} possible value, ${limit === "today" ? `the form's date (${today})` : limit}.`;
    return isBeyond(item, value, min, "<", today) ? say(below, min) : isBeyond(item, value, max, ">", today) ? say(above, max) : null;
  }

  function textOf(item, value, code) {
    if (code !== undefined) {
      const chosen = item.type.startsWith("choice") && value !== undefined ? [value].flat() : [];
      return chosen.some(other => other.toUpperCase() === code.toUpperCase()) ? "1" : "0";
    }
    if (value === undefined) return "";
    if (item.type === "boolean") return value === "true" ? "1" : "0";
    return isNumber(item) ? QorTyped.withoutZeros(value) : [value].flat().join(",");
  }

  return (answerOf, now) => {
    const today = now.slice(0, 10);
    const states = new Map();
    for (const item of rules.items) {
      const answer = answerOf(item);
      const state = { value: QorTyped.read(item, answer?.texts ?? item.fixed ?? [], rules.order), fault: null, doubts: [] };
      state.isExplained = Boolean(answer?.reason || item.explained);
      if (state.value === null) state.fault = answer && `Expected ${item.expected}, not ${quoted(answer.texts[0].trim())}.`;
      else if (state.value !== undefined && answer && (answer.isTouched || !item.kept)) state.fault = faultOf(item, state.value, rules.latest ?? today);
      if (state.fault || state.value === null) state.value = undefined;
      else if (state.value === undefined && item.erased && !answer?.reason) state.value = ERASED;
      states.set(item.id, state);
    }

    const valueOf = name => {
      const reference = references.get(name);
      return reference.item ? states.get(reference.item).value : reference.erased ? ERASED : reference.blank ? undefined : reference.read;
    };
    const read = ({ text }) => {
      const { item, code, read: fixed } = references.get(text);
      return item ? textOf(items.get(item), valueOf(text), code) : fixed;
    };
    const evaluate = ({ names, tree }) => (names.some(name => valueOf(name) === ERASED) ? null : QorLogic.evaluate(tree, read, now));
    const holds = expression => {
      const result = evaluate(expression);
      return result === null ? null : QorLogic.isTrue(result);
    };

    for (const item of formulas) {
      const result = item.erased ? null : evaluate(item.formula);
      if (result !== null) states.get(item.id).value = valueFrom(item, result);
    }
    for (const item of rules.items) {
      const state = states.get(item.id);
      const { value, doubts } = state;
      state.applies = item.showIf ? holds(item.showIf) : true;
      if (item.range && value !== undefined && value !== ERASED) {
        if (isBeyond(item, value, item.expect.min, "<", today) || isBeyond(item, value, item.expect.max, ">", today)) doubts.push("range");
      }
      if (item.required && value === undefined && !state.isExplained && !state.fault && state.applies) doubts.push("required");
      if (item.hidden && value !== undefined && state.applies === false) doubts.push("hidden");
    }
    const failed = rules.checks
      .filter(({ require }) => require.names.every(name => valueOf(name) !== undefined) && holds(require) === false)
      .map(check => check.id);
    for (const state of states.values()) if (state.value === ERASED) Object.assign(state, { value: undefined, isErased: true });
    return { items: states, failed, textOf };
  };
};
