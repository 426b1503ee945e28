// Evaluates a form's expressions while one types. The server decides what is stored, so this takes the same steps as
// the files of the same names in QorTrial.Domain/Logic, and LogicScriptTests checks that the two give the same texts.
//
//   QorLogic.evaluate(tree, read, now) gives a text, "" for a blank.
//     tree  what Expression.ToJson() wrote, parsed
//     read  takes { text, name, visit?, code?, instance? } and gives a text: "" for a blank, "1" or "0" for a box
//     now   the site's date or date and time, such as "2024-03-05T09:30"
//   QorLogic.isTrue(text) says whether such a text counts as true.
globalThis.QorLogic = (() => {
  "use strict";

  // Arithmetic. A number is a BigInt that counts units of 10^-28, and null is no answer. Each result is rounded as
  // .NET rounds a decimal: to as many places as fit into 96 bits, halves to even.

  const PLACES = 28;
  const TENS = Array.from({ length: 61 }, (_, power) => 10n ** BigInt(power));
  const ONE = TENS[PLACES];
  const TWO = 2n * ONE;
  const HALF = ONE / 2n;
  const LOG_OF_TWO = 6931471805599453094172321215n;
  const SERIES_DIGITS = 22;
  class Overflow extends Error {}

  const whole = count => BigInt(count) * ONE;
  const abs = number => (number < 0n ? -number : number);
  const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

  function fit(numerator, denominator) {
    for (let dropped = 0; dropped <= PLACES; dropped++) {
      const step = abs(denominator) * TENS[dropped];
      let digits = abs(numerator) / step;
      const twiceRest = 2n * (abs(numerator) % step);
      if (twiceRest > step || (twiceRest === step && digits % 2n === 1n)) digits++;
      if (digits < 1n << 96n) return (numerator < 0n === denominator < 0n ? digits : -digits) * TENS[dropped];
    }
    throw new Overflow();
  }

  function unlessOverflow(calculate, otherwise) {
    try {
      return calculate();
    } catch (error) {
      if (error instanceof Overflow) return otherwise;
      throw error;
    }
  }

  const add = (a, b) => fit(a + b, 1n);
  const subtract = (a, b) => fit(a - b, 1n);
  const multiply = (a, b) => fit(a * b, ONE);
  const divide = (a, b) => (b === 0n ? null : fit(a * ONE, b));

  // Each says whether a number that lies `rest` beyond a multiple of `step` moves on, away from zero.
  const NEAREST = (rest, step) => 2n * abs(rest) >= step;
  const DOWN = rest => rest < 0n;
  const UP = rest => rest > 0n;

  function round(number, places, movesOn) {
    if (places < 0) {
      const tens = whole(TENS[Math.min(-places, PLACES)]);
      return multiply(round(divide(number, tens), 0, movesOn), tens);
    }
    const step = TENS[PLACES - Math.min(places, PLACES)];
    const rest = number % step;
    return number - rest + (movesOn(rest, step) ? (rest < 0n ? -step : step) : 0n);
  }

  const settle = number => (number === null ? null : round(number, 20, NEAREST));
  const toSignificant = (number, digits) => round(number, PLACES + digits - String(abs(number)).length, NEAREST);

  function power(number, unsettled) {
    const exponent = settle(unsettled);
    if (number === 0n && exponent !== 0n) return exponent > 0n ? 0n : null;
    if (exponent % ONE === 0n && abs(exponent) < whole(2 ** 31)) {
      return wholePower(exponent < 0n ? divide(ONE, number) : number, abs(exponent) / ONE);
    }
    return number > 0n ? exponential(multiply(exponent, naturalLog(number))) : null;
  }

  function wholePower(number, exponent) {
    let result = exponent % 2n === 1n ? number : ONE;
    while ((exponent /= 2n) > 0n) {
      number = multiply(number, number);
      if (exponent % 2n === 1n) result = multiply(result, number);
    }
    return result;
  }

  function exponential(exponent) {
    let halvings = 0;
    for (; abs(exponent) > HALF; halvings++) exponent = divide(exponent, TWO);
    let sum = ONE;
    for (let n = 1, term = ONE; term !== 0n; n++) {
      term = divide(multiply(term, exponent), whole(n));
      sum = add(sum, term);
    }
    for (; halvings > 0; halvings--) sum = multiply(sum, sum);
    return toSignificant(sum, SERIES_DIGITS);
  }

  function naturalLog(number) {
    let twos = 0;
    for (; number >= TWO; twos++) number = divide(number, TWO);
    for (; number < ONE; twos--) number = multiply(number, TWO);
    let term = divide(subtract(number, ONE), add(number, ONE));
    const square = multiply(term, term);
    let sum = 0n;
    for (let n = 1; term !== 0n; n += 2) {
      sum = add(sum, divide(term, whole(n)));
      term = multiply(term, square);
    }
    return add(multiply(sum, TWO), multiply(LOG_OF_TWO, whole(twos)));
  }

  // LogicValue. A blank has neither a text nor a number, and a text that reads as a number has both.

  const BLANK = { text: null, number: null };
  const ofNumber = number => ({ text: null, number });
  const ofCount = count => ofNumber(whole(count));
  const ofTruth = truth => ofNumber(truth ? ONE : 0n);
  const ofText = text => (text === "" ? BLANK : { text, number: readNumber(text) });
  const isBlank = value => value.text === null && value.number === null;
  const isTrue = value => (value.number === null ? value.text !== null : settle(value.number) !== 0n);
  const textOf = value => value.text ?? (value.number === null ? "" : writeNumber(value.number));

  function resultText(value) {
    if (value.text !== null || value.number === null) return textOf(value);
    return writeNumber(settle(value.number) === 0n ? 0n : toSignificant(value.number, 14));
  }

  function readNumber(text) {
    const trimmed = trim(text, " ");
    const parts = trimmed.length <= 60 && /^([+-]?)(?=[.,]?\d)(\d*)(?:[.,](\d*))?$/.exec(trimmed);
    if (!parts) return null;
    const [, sign, before, after = ""] = parts;
    return unlessOverflow(() => fit(BigInt(sign + before + after) * ONE, TENS[after.length]), null);
  }

  function writeNumber(number) {
    const fraction = String(abs(number) % ONE).padStart(PLACES, "0").replace(/0+$/, "");
    return (number < 0n ? "-" : "") + abs(number) / ONE + (fraction && "." + fraction);
  }

  // Moment. `at` counts the seconds from 1970 on the site's clock, which is read as UTC so that no zone interferes.

  const [YEAR, MONTH, DATE, DATE_TIME, TIME] = [0, 1, 2, 3, 4];
  const DAY_SECONDS = 86400;
  const DATE_SHAPE = /^([12]\d{3})(?:-(0[1-9]|1[0-2])(?:-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)?)?)?$/;
  const secondsAt = (year, month, ...rest) => Date.UTC(year, month - 1, ...rest) / 1000;
  const isoOf = at => new Date(at * 1000).toISOString().slice(0, 19);
  const partsOf = at => isoOf(at).split(/\D/).map(Number);
  const dayOf = at => Math.floor(at / DAY_SECONDS);
  const hasDay = moment => moment?.kind === DATE || moment?.kind === DATE_TIME;

  function readDate(text) {
    const parts = DATE_SHAPE.exec(text);
    if (!parts) return null;
    const [, year, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
    const at = secondsAt(year, month, day, hour, minute, second);
    const kind = { 4: YEAR, 7: MONTH, 10: DATE }[text.length] ?? DATE_TIME;
    return partsOf(at)[2] === Number(day) ? { kind, at } : null;
  }

  function momentOf(value, now) {
    const text = textOf(value);
    if (/^today$/i.test(text)) return readDate(now.slice(0, 10));
    if (/^now$/i.test(text)) return readDate(now.length > 10 ? now.slice(0, 19) : now + "T00:00");
    const time = readDate("2000-01-01T" + text);
    return time ? { kind: TIME, at: time.at } : readDate(text);
  }

  function orderMoments(a, b) {
    if ((a.kind === TIME) !== (b.kind === TIME)) return NaN;
    const length = [4, 7, 10, 19, 19][Math.min(a.kind, b.kind)];
    return compare(isoOf(a.at).slice(0, length), isoOf(b.at).slice(0, length));
  }

  // Operators

  const bothNumbers = (left, right) => left.number !== null && right.number !== null;

  function equal(left, right, now) {
    if (isBlank(left) || isBlank(right)) return isBlank(left) && isBlank(right);
    if (bothNumbers(left, right)) return settle(left.number) === settle(right.number);
    if (textOf(left) === textOf(right)) return true;
    const [a, b] = [momentOf(left, now), momentOf(right, now)];
    return a !== null && b !== null && a.kind === b.kind && a.at === b.at;
  }

  // NaN where the two have no order, which makes each of the four comparisons false.
  function order(left, right, now) {
    if (isBlank(left) || isBlank(right)) return NaN;
    if (bothNumbers(left, right)) return compare(settle(left.number), settle(right.number));
    const [a, b] = [momentOf(left, now), momentOf(right, now)];
    if (a && b) return orderMoments(a, b);
    return left.number === null && right.number === null ? compare(left.text, right.text) : NaN;
  }

  const arithmetic = calculate => (left, right) =>
    bothNumbers(left, right) ? ofNumber(unlessOverflow(() => calculate(left.number, right.number), null)) : BLANK;

  const OPERATORS = {
    or: (left, right) => ofTruth(isTrue(left) || isTrue(right)),
    and: (left, right) => ofTruth(isTrue(left) && isTrue(right)),
    "=": (left, right, now) => ofTruth(equal(left, right, now)),
    "<>": (left, right, now) => ofTruth(!equal(left, right, now)),
    "<": (left, right, now) => ofTruth(order(left, right, now) < 0),
    "<=": (left, right, now) => ofTruth(order(left, right, now) <= 0),
    ">": (left, right, now) => ofTruth(order(left, right, now) > 0),
    ">=": (left, right, now) => ofTruth(order(left, right, now) >= 0),
    "+": arithmetic(add),
    "-": arithmetic(subtract),
    "*": arithmetic(multiply),
    "/": arithmetic(divide),
    "^": arithmetic(power),
  };

  function applyPrefix(value, prefix) {
    if (prefix === "!") return ofTruth(!isTrue(value));
    return ofNumber(prefix === "-" && value.number !== null ? -value.number : value.number);
  }

  // NumberFunctions

  const countOf = ({ number }) =>
    number === null ? null : Math.max(-1e6, Math.min(Number(settle(number) / ONE), 1e6));
  const sum = numbers => numbers.reduce(add, 0n);
  const mean = numbers => divide(sum(numbers), whole(numbers.length));
  const squareRoot = number => power(number, HALF);
  const ofOne = calculate => ([{ number }]) => ofNumber(number === null ? null : calculate(number));

  const ofMany = calculate => values => {
    const numbers = values.map(value => value.number).filter(number => number !== null);
    return ofNumber(numbers.length > 0 ? calculate(numbers) : null);
  };

  const rounding = movesOn => ([{ number }, given]) => {
    const places = given ? countOf(given) : 0;
    return number === null || places === null ? BLANK : ofNumber(round(settle(number), places, movesOn));
  };

  function standardDeviation(numbers) {
    const middle = mean(numbers);
    const squares = sum(numbers.map(number => subtract(number, middle)).map(gap => multiply(gap, gap)));
    return numbers.length > 1 ? squareRoot(divide(squares, whole(numbers.length - 1))) : null;
  }

  function log([{ number }, base]) {
    const natural = !base || base.text === "e";
    if (!(number > 0n) || !(natural || base.number > 0n)) return BLANK;
    const result = divide(naturalLog(number), natural ? ONE : naturalLog(base.number));
    return result === null ? BLANK : ofNumber(toSignificant(result, SERIES_DIGITS));
  }

  // DateFunctions

  const UNITS = new Map(
    Object.entries({ y: 31556952, Y: 31556952, M: 2630016, d: 86400, D: 86400, h: 3600, H: 3600, m: 60, s: 1, S: 1 }),
  );
  const isSwitchedOn = value => (value.number === null ? /^true$/i.test(textOf(value)) : isTrue(value));

  const datePart = kind => ([value], now) => {
    const moment = momentOf(value, now);
    return moment && moment.kind !== TIME && moment.kind >= kind ? ofCount(partsOf(moment.at)[kind]) : BLANK;
  };

  function datediff(values, now) {
    const [from, to, unit] = [momentOf(values[0], now), momentOf(values[1], now), UNITS.get(values[2].text)];
    if (!unit || !((hasDay(from) && hasDay(to)) || (from?.kind === TIME && to?.kind === TIME))) return BLANK;
    const signed = values.length > 3 && isSwitchedOn(values.at(-1));
    return ofNumber(divide(whole(signed ? to.at - from.at : Math.abs(to.at - from.at)), whole(unit)));
  }

  function dateadd([date, offset, { text }], now) {
    const [start, unit] = [momentOf(date, now), UNITS.get(text)];
    if (!hasDay(start) || !unit || offset.number === null) return BLANK;
    const at = start.at + Number(round(multiply(offset.number, whole(unit)), 0, NEAREST) / ONE);
    if (at < secondsAt(1000, 1, 1) || at >= secondsAt(3000, 1, 1)) return BLANK;
    return ofText(isoOf(at).slice(0, start.kind === DATE ? 10 : at % 60 === 0 ? 16 : 19));
  }

  function ageAtDate(values, now) {
    const [born, date] = [momentOf(values[0], now), momentOf(values[1], now)];
    if (!hasDay(born) || !hasDay(date) || dayOf(date.at) < dayOf(born.at)) return BLANK;
    const [year, month, day] = partsOf(born.at);
    const birthday = age => dayOf(secondsAt(year + age, month, day));
    let years = partsOf(date.at)[0] - year;
    if (dayOf(date.at) < birthday(years)) years--;
    if (!values[2] || !isSwitchedOn(values[2])) return ofCount(years);
    const last = birthday(years);
    return ofNumber(add(whole(years), divide(whole(dayOf(date.at) - last), whole(birthday(years + 1) - last))));
  }

  // TextFunctions

  const LONGEST_TEXT = 65535;
  const lengthOf = text => [...text].length;

  // .NET changes the case of each letter by itself, never into two letters, and leaves ı and ſ as they are.
  const eachLetter = change => text =>
    Array.from(text, letter => ("ıſ".includes(letter) || lengthOf(change(letter)) > 1 ? letter : change(letter)))
      .join("");
  const upper = eachLetter(letter => letter.toUpperCase());
  const lower = eachLetter(letter => letter.toLowerCase());
  const ofTexts = build => values => ofText(build(values.map(resultText)));
  const search = find => values => find(...values.map(resultText).map(upper));

  function trim(text, spaces) {
    let [start, end] = [0, text.length];
    while (start < end && spaces.includes(text[start])) start++;
    while (start < end && spaces.includes(text[end - 1])) end--;
    return text.slice(start, end);
  }

  function position(part, text) {
    const at = part === "" ? -1 : text.indexOf(part);
    return at < 0 ? 0 : lengthOf(text.slice(0, at)) + 1;
  }

  function join(separator, texts) {
    const length = texts.reduce((total, text) => total + text.length + separator.length, -separator.length);
    return length > LONGEST_TEXT ? "" : texts.join(separator);
  }

  const slice = (text, first, count) =>
    first >= 1 && count > 0 ? ofText([...text].slice(first - 1, first - 1 + count).join("")) : BLANK;
  const right = (text, count) => slice(text, Math.max(lengthOf(text) - count, 0) + 1, count);

  // LogicFunction. Each takes the values of its arguments, and `now`.

  const FUNCTIONS = {
    if: ([condition, yes, no]) => (isTrue(condition) ? yes : no),
    isblankormissingcode: ([value]) => ofTruth(isBlank(value)),

    sum: ofMany(sum),
    mean: ofMany(mean),
    min: ofMany(numbers => numbers.sort(compare)[0]),
    max: ofMany(numbers => numbers.sort(compare).at(-1)),
    median: ofMany(numbers => mean(numbers.sort(compare).slice((numbers.length - 1) >> 1, (numbers.length >> 1) + 1))),
    stdev: ofMany(standardDeviation),
    round: rounding(NEAREST),
    rounddown: rounding(DOWN),
    roundup: rounding(UP),
    abs: ofOne(abs),
    sqrt: ofOne(squareRoot),
    exponential: ofOne(exponential),
    log,
    mod: ([a, b]) => (bothNumbers(a, b) && isTrue(b) ? ofNumber(settle(a.number) % settle(b.number)) : BLANK),
    isnumber: ([{ number }]) => ofTruth(number !== null),
    isinteger: ([{ number }]) => ofTruth(number !== null && settle(number) % ONE === 0n),

    datediff,
    dateadd,
    age_at_date: ageAtDate,
    year: datePart(YEAR),
    month: datePart(MONTH),
    day: datePart(DATE),

    contains: search((text, part) => ofTruth(position(part, text) > 0)),
    not_contain: search((text, part) => ofTruth(position(part, text) === 0)),
    starts_with: search((text, part) => ofTruth(part !== "" && text.startsWith(part))),
    ends_with: search((text, part) => ofTruth(part !== "" && text.endsWith(part))),
    find: search((part, text) => ofCount(position(part, text))),
    length: ([text]) => ofCount(lengthOf(resultText(text))),
    left: ([text, count]) => slice(resultText(text), 1, countOf(count)),
    right: ([text, count]) => right(resultText(text), countOf(count)),
    mid: ([text, first, count]) => slice(resultText(text), countOf(first), countOf(count)),
    trim: ofTexts(([text]) => trim(text, " \t\r\n\u00a0")),
    upper: ofTexts(([text]) => upper(text)),
    lower: ofTexts(([text]) => lower(text)),
    replace_text: ofTexts(([text, part, other]) => (part === "" ? text : join(other, text.split(part)))),
    concat: ofTexts(texts => join("", texts)),
    concat_ws: ofTexts(([separator, ...texts]) => join(separator, texts.filter(text => text !== ""))),
  };

  // Node. ExpressionJson describes the tree.

  function valueOf(node, read, now) {
    if (typeof node === "string") return ofText(node);
    if (!Array.isArray(node)) return ofText(String(read(node) ?? ""));
    switch (node[0]) {
      case "number":
        return ofNumber(readNumber(node[1]));
      case "chain": {
        let value = valueOf(node[1], read, now);
        for (let i = 2; i < node.length; i += 2) {
          if (node[i] === (isTrue(value) ? "or" : "and")) return ofTruth(isTrue(value));
          value = OPERATORS[node[i]](value, valueOf(node[i + 1], read, now), now);
        }
        return value;
      }
      case "power": {
        let value = null;
        for (let i = node.length - 1; i > 0; i -= 2) {
          const operand = valueOf(node[i], read, now);
          value = [...node[i - 1]].reduceRight(applyPrefix, value ? OPERATORS["^"](operand, value) : operand);
        }
        return value;
      }
      default: {
        const values = node.slice(2).map(argument => valueOf(argument, read, now));
        return unlessOverflow(() => FUNCTIONS[node[1]](values, now), BLANK);
      }
    }
  }

  return {
    evaluate: (tree, read, now) => unlessOverflow(() => resultText(valueOf(tree, read, now ?? "")), ""),
    isTrue: text => isTrue(ofText(text)),
  };
})();
