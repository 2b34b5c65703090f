import { normalize } from "./normalize.js";
import type { Problem } from "./problem.js";
import { LATEST, parseTime } from "./rfc3339.js";

/** What a file's times may leave unsaid. Without these, such a time is refused. */
export interface DateOptions {
  /** Takes a time with no zone as UTC. */
  utc?: boolean;
  /** How to read `03/04/2031`. */
  order?: "day-first" | "month-first";
}

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TIME_OF_DAY =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(z|utc|gmt)?(?:([+-]\d\d):?(\d\d)?)?$/i;
const EXAMPLE = "such as 2030-01-31 or 2030-01-31T09:00:00Z";
const NOT_A_TIME: Problem = { problem: `is not a date or time, ${EXAMPLE}`, code: "unrecognized" };

const twoDigits = (number: string | number) => String(number).padStart(2, "0");

function monthNumber(word: string): number {
  return word.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;
}

/** A day, as `YYYY-MM-DD`. */
function parseDay(text: string, order: DateOptions["order"]): string | Problem {
  const parts = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/(\d)(?:st|nd|rd|th)\b(?: of)?/i, "$1")
    .split(/[ ,./-]+/);
  const [first = "", second = "", third = ""] = parts;
  if (parts.length !== 3) return NOT_A_TIME;
  const join = (year: string, month: string | number, day: string) =>
    `${year}-${twoDigits(month)}-${twoDigits(day)}`;

  if (/^\d{4}$/.test(first)) return join(first, monthNumber(second) || second, third);
  if (/^\d\d$/.test(third)) return { problem: `has a year of two digits; write all four, ${EXAMPLE}` };
  if (monthNumber(first)) return join(third, monthNumber(first), second);
  if (monthNumber(second)) return join(third, monthNumber(second), first);
  if (!parts.every((part) => /^\d+$/.test(part))) return NOT_A_TIME;
  if (order) return order === "day-first" ? join(third, second, first) : join(third, first, second);
  if (Number(second) > 12) return join(third, first, second);
  if (Number(first) > 12 || Number(first) === Number(second)) return join(third, second, first);
  return {
    problem: `is ambiguous: the day or the month could be first. Put the year first, ${EXAMPLE}`,
    code: "ambiguous",
  };
}

/** The part of an RFC 3339 time that follows the day. A missing zone stays missing. */
function formatTimeOfDay([
  ,
  hour,
  minute,
  second = "00",
  fraction = "0",
  amOrPm,
  utc,
  offset,
  minutes = "00",
]: string[]) {
  const isTwelveHour = amOrPm !== undefined && Number(hour) <= 12;
  const hours = isTwelveHour ? (Number(hour) % 12) + (/p/i.test(amOrPm) ? 12 : 0) : Number(hour);
  const zone = offset ? `${offset}:${minutes}` : utc ? "Z" : "";
  return `T${twoDigits(hours)}:${minute}:${second}.${fraction}${zone}`;
}

/** A time with its zone, or a day for its midnight in UTC, as people and spreadsheets write them. */
export function parseDate(typed: string, { utc, order }: DateOptions = {}): number | Problem {
  if (typed.length > 100) return NOT_A_TIME;
  const text = normalize(typed).replace(/\s+/g, " ").replace(WEEKDAY, "");
  // Unix time, in seconds or milliseconds. With 12 or 14 digits it could be a date and a time run together.
  if (/^\d{10}$/.test(text)) return Number(text) * 1000;
  if (/^\d{13}$/.test(text)) return Number(text);

  const time = TIME_OF_DAY.exec(text);
  const day = parseDay(text.slice(0, time?.index), order);
  if (typeof day !== "string") return day;
  if (!/^\d{4}-\d\d-\d\d$/.test(day)) return NOT_A_TIME;
  const full = day + (time ? formatTimeOfDay(time) : "T00:00:00Z");
  const result = parseTime(full);
  return utc && typeof result !== "number" && result.code === "no_zone" ? parseTime(`${full}Z`) : result;
}

/** A text that `parseDate` reads, a `Date`, or milliseconds since the epoch. */
export function parseInstant(time: unknown): number | Problem {
  if (typeof time === "string") return parseDate(time);
  // Not `instanceof`: fake timers and Jest each have a `Date` of their own.
  const value = typeof (time as Date | undefined)?.getTime === "function" ? (time as Date).getTime() : time;
  return typeof value === "number" && value >= 0 && value <= LATEST
    ? Math.floor(value)
    : { problem: "is not a time between 1970 and 9999" };
}
