import { type DateOptions, parseDate } from "../../../src/parse/dates.js";
import { isProblem, type Problem } from "../../../src/parse/problem.js";
import { DAY } from "../../../src/parse/units.js";
import { findWord, meansNever } from "../../../src/parse/words.js";
import { type CellReader, parsedBy, refuseNullLike } from "./cells.js";

/** The flags that settle times which are ambiguous as written. */
export interface TimeOptions {
  utc?: boolean;
  dates?: DateOptions["order"];
}

/** A spreadsheet's count of days, or Unix milliseconds that it has rounded, as in 1.93208E+12. */
const SPREADSHEET_NUMBER = /^\d{5}(?:[.,]\d+)?$|^\d[.,]\d+E\+\d+$/i;
/** 0, -1, MySQL's 0000-00-00 and PostgreSQL's -infinity. */
const ZERO_TIME = /^(?:0+|-1|0000-00-00.*|-infinity)$/i;
const YEAR_9999 = Date.UTC(9999, 0, 1);
const EXPIRY_ADVICE = "write when the key expires, or never";
const REVOCATION_ADVICE = "write when the key was revoked, or leave the cell empty if it was not";

function parseTimeCell(text: string, { utc, dates }: TimeOptions, advice: string): number | Problem {
  if (SPREADSHEET_NUMBER.test(text))
    return { problem: "is a spreadsheet's number; format the column as dates, such as 2030-01-31" };
  const time = ZERO_TIME.test(text) ? 0 : parseDate(text, { utc, order: dates });
  // An unset time is often exported as the first day of 1970 or of the year 1, in any zone. But such a time is also
  // a way to end a key, so it is taken for neither.
  if (!isProblem(time)) return time < DAY ? { problem: `is a zero date; ${advice}` } : time;
  if (time.code === "ambiguous")
    return { problem: "is ambiguous: pass --dates day-first or --dates month-first" };
  if (time.code === "no_zone") return { problem: "has no time zone; add Z or an offset, or pass --utc" };
  return time;
}

/** Milliseconds since the epoch, or null for never. */
export function expiryCell(options: TimeOptions): CellReader<number | null> {
  const parse = (text: string) => (meansNever(text) ? null : parseTimeCell(text, options, EXPIRY_ADVICE));
  return refuseNullLike(parsedBy(parse), EXPIRY_ADVICE);
}

/** Milliseconds since the epoch, or null if the key was not revoked. */
export function revocationCell(options: TimeOptions): CellReader<number | null> {
  function parse(text: string): number | null | Problem {
    // Not every word for "never": in this column, `forever` could mean that the key is revoked for good.
    if (findWord(text, ["never", "infinity"])) return null;
    const time = parseTimeCell(text, options, REVOCATION_ADVICE);
    // Some schemas mark a row that is not deleted with the highest date.
    return !isProblem(time) && time >= YEAR_9999
      ? { problem: `is in the year 9999; ${REVOCATION_ADVICE}` }
      : time;
  }
  return refuseNullLike(parsedBy(parse), REVOCATION_ADVICE);
}
