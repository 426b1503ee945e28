// Reads what is typed, by the same steps as TypedValues.cs and TypedDates.cs. FormScriptTests checks that they agree.
// A value is a text as the server writes it, or a list of codes.
globalThis.QorTyped = (() => {
  "use strict";

  const MONTHS = "January February March April May June July August September October November December".split(" ");
  const THOUSANDS = /^[+−-]?[1-9]\d{0,2}[.,]\d{3}$/;
  const narrow = text => text.replace(/[！-～]/g, letter => String.fromCharCode(letter.charCodeAt(0) - 0xfee0));
  const isFigures = part => /^\d/.test(part);
  const isYear = part => part.length === 4 && isFigures(part);
  const withoutZeros = number => (number.includes(".") ? number.replace(/\.?0*$/, "") : number);

  function iso(year, month, day) {
    if (month?.length >= 3) month = String(1 + MONTHS.findIndex(name => name.toLowerCase().startsWith(month.toLowerCase())));
    const text = [year, month?.padStart(2, "0"), day?.padStart(2, "0")].filter(Boolean).join("-");
    const whole = (text + "-01-01").slice(0, 10);
    const time = /^(19|20|21)\d\d(-\d\d){0,2}$/.test(text) ? Date.parse(whole) : NaN;
    return !Number.isNaN(time) && new Date(time).toISOString().startsWith(whole) ? text : null;
  }

  function date(typed, order, partial) {
    const parts = /^[0-9A-Za-z][0-9A-Za-z ./,년월일年月日-]{0,39}$/.test(typed) ? typed.match(/\d+|[A-Za-z]+/g) : [];
    const [a, b, c] = parts;
    if (parts.length === 1 && a.length === 8 && isFigures(a)) {
      return date(a.replace(/(....)(..)/, "$1-$2-"), order) ?? date(a.replace(/(..)(..)/, "$1-$2-"), order);
    }
    if (parts.length === 1 && partial) return iso(a);
    if (parts.length === 2 && partial) return isYear(a) ? iso(a, b) : iso(b, a);
    if (parts.length !== 3) return null;
    if (isYear(a)) return iso(a, b, c);
    if (!isFigures(a)) return iso(c, a, b);
    if (!isFigures(b) || order === "dmy") return iso(c, b, a);
    return order === "mdy" ? iso(c, a, b) : null;
  }

  function time(typed) {
    const parts = /^(\d{1,2})[:.h]?(\d\d)(:\d\d)?(?: ?([AaPp])\.?[Mm]\.?)?$/.exec(typed);
    if (!parts) return null;
    let hour = Number(parts[1]);
    if (parts[4]) hour = hour < 1 || hour > 12 ? 99 : (hour % 12) + (/p/i.test(parts[4]) ? 12 : 0);
    const text = `${String(hour).padStart(2, "0")}:${parts[2]}${parts[3] ?? ""}`;
    return /^([01]\d|2[0-3])(:[0-5]\d)+$/.test(text) ? text : null;
  }

  function dateAndTime(typed, order) {
    const parts = /^(.{1,40})[Tt ](\d{1,2}[:.h]?\d\d(?::\d\d)?(?: ?[AaPp]\.?[Mm]\.?)?)$/.exec(typed);
    const [day, clock] = parts ? [date(parts[1], order), time(parts[2])] : [];
    return day && clock ? `${day}T${clock}` : null;
  }

  function number(typed, isWhole) {
    const parts = /^([+−-]?)(?=[.,]?\d)(\d*)(?:[.,](\d*))?$/.exec(typed);
    if (!parts || (THOUSANDS.test(typed) && (isWhole || typed.includes(",")))) return null;
    const [, sign, before, after = ""] = parts;
    if ((before + after).length > 28 || (isWhole && /[1-9]/.test(after))) return null;
    const digits = (before.replace(/^0+/, "") || "0") + (after && !isWhole ? `.${after}` : "");
    return (/[−-]/.test(sign) && /[1-9]/.test(digits) ? "-" : "") + digits;
  }

  // Undefined for a blank, and null for what cannot be read.
  function read(item, texts, order) {
    if (item.type === "choices") return texts.length === 0 ? undefined : texts.filter(code => code !== "");
    const text = (texts[0] ?? "").trim();
    if (text === "") return undefined;
    switch (item.type) {
      case "integer":
      case "number":
        return number(narrow(text), item.type === "integer");
      case "date":
        return date(narrow(text), order, item.partial);
      case "time":
        return time(narrow(text));
      case "datetime":
        return dateAndTime(narrow(text), order);
      default:
        return text;
    }
  }

  function write(isoDate, order) {
    const [year, month, day] = isoDate.split("-");
    return { dmy: `${day}/${month}/${year}`, mdy: `${month}/${day}/${year}`, ymd: isoDate }[order];
  }

  function spell(text) {
    const [day, clock] = text.split("T");
    const [year, month, number] = day.split("-");
    return [Number(number), MONTHS[month - 1]?.slice(0, 3), year].filter(Boolean).join(" ") + (clock ? `, ${clock}` : "");
  }

  function understood(item, typed, value) {
    if (typeof value !== "string") return null;
    if (item.type === "date" || item.type === "datetime") return spell(value);
    if (item.type === "time") return value === typed.trim() ? null : value;
    const text = narrow(typed.trim());
    const isDoubtful = (item.type === "number" || item.type === "integer") && (text.includes(",") || THOUSANDS.test(text));
    return isDoubtful ? `Read as the decimal ${withoutZeros(value)}` : null;
  }

  return { read, write, spell, understood, withoutZeros };
})();
