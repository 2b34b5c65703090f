import { normalize } from "./normalize.js";
import { parseWholeNumber } from "./numbers.js";
import type { Problem } from "./problem.js";
import { DAY, HOUR, MINUTE, SECOND } from "./units.js";

/** Months and years have fixed lengths, so that a duration is the same whenever it starts. */
const UNITS: [names: RegExp, milliseconds: number][] = [
  [/^(ms|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(m|mins?|minutes?)$/, MINUTE],
  [/^(h|hrs?|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|wks?|weeks?)$/, 7 * DAY],
  [/^(mos?|months?)$/, 30 * DAY],
  [/^(y|yrs?|years?)$/, 365 * DAY],
];
const PART = /(\d+(?:[,_'’\s]\d{3})*(?:\.\d+)?)\s*([a-z]+)\s*(?:(?:,\s*|and\s+)+(?=\d))?/gi;
const NEEDS_UNIT = "must be a duration with its unit, such as 90s, 15m or 7d";
const NOT_A_DURATION: Problem = { problem: NEEDS_UNIT, code: "unrecognized" };
const CAPITAL_M: Problem = {
  problem: "must be a duration with a clear unit: a capital M could be minutes or months. Write m or mo",
  code: "ambiguous",
};

/** Milliseconds from `15m`, `1h30m` or `3 months`. The only number that needs no unit is 0. */
export function parseDuration(typed: string): number | Problem {
  const text = normalize(typed);
  if (text === "0") return 0;
  if (!text || text.length > 100 || text.replace(PART, "")) return NOT_A_DURATION;
  let total = 0;
  for (const [, digits = "", unit = ""] of text.matchAll(PART)) {
    if (unit === "M") return CAPITAL_M;
    const size = UNITS.find(([names]) => names.test(unit.toLowerCase()))?.[1];
    const amount = /^[\d.]+$/.test(digits) ? Number(digits) : parseWholeNumber(digits);
    if (!size || typeof amount !== "number") return NOT_A_DURATION;
    total += amount * size;
  }
  return Math.round(total);
}
