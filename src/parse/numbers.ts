import { normalize } from "./normalize.js";
import type { Problem } from "./problem.js";
import { meansUnlimited } from "./words.js";

export interface Range {
  /** Default 0. */
  min?: number;
  max?: number;
}

/** In threes, or as India groups them: `1,00,000`. A first group of 0 would be a decimal, as in `0,500`. */
const GROUPED = /^(?:[1-9]\d{0,2}(?:[,_'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.00?)?$/;
/** Spreadsheets add `.0` or `.00`, and write large numbers with an exponent. */
const PLAIN = /^\d+(?:\.00?)?$|^\d+(?:\.\d+)?e\+?\d+$/i;
const DOT_BEFORE_THREE_DIGITS = /^\d{1,3}(?:\.\d{3})+$/;

function describeRange({ min = 0, max }: Range): string {
  return max === undefined ? `, ${min} or more` : ` from ${min} to ${max}`;
}

/** A whole number, with or without separators between its thousands. */
export function parseWholeNumber(typed: string, range: Range = {}): number | Problem {
  const text = normalize(typed).replace(/^\+/, "");
  const { min = 0, max = Infinity } = range;
  if (PLAIN.test(text) || GROUPED.test(text)) {
    const number = Number(text.replace(/[,_'’\s]/g, ""));
    if (Number.isSafeInteger(number) && number >= min && number <= max) return number;
  }
  const problem = `must be a whole number${describeRange(range)}`;
  return DOT_BEFORE_THREE_DIGITS.test(text)
    ? { problem: `${problem}. Leave out the dot, which could mark decimals or thousands`, code: "ambiguous" }
    : { problem };
}

/** A whole number, or null for a word such as `unlimited`. */
export function parseLimit(text: string, range?: Range): number | null | Problem {
  return meansUnlimited(text) ? null : parseWholeNumber(text, range);
}
