import { parseDate } from "../../../src/parse/dates.js";
import { InvalidValueError, type Shape } from "../../input/shape.js";
import { words } from "./cells.js";

/** What a file's times do not say of themselves. */
export interface TimeOptions {
  utc?: boolean;
  dates?: "day-first" | "month-first";
}

const YEAR_LAST = /^(\d\d?)[./-](\d\d?)[./-](\d{4})\b/;
const DAY_NUMBER_OR_ROUNDED = /^\d{5}(?:[.,]\d+)?$|^\d[.,]\d+E\+\d+$/i;

/** Milliseconds since the epoch, or null for never. */
export function timeCell({ utc, dates }: TimeOptions): Shape<number | null> {
  return (cell, path) => {
    const typed = words(cell, path);
    if (/^never$/i.test(typed)) return null;
    if (/^\d{10}$/.test(typed)) return Number(typed) * 1000;
    if (DAY_NUMBER_OR_ROUNDED.test(typed))
      throw new InvalidValueError(
        path,
        "is a spreadsheet's number; format the column as dates, such as 2030-01-31",
      );

    const text = dates ? typed.replace(YEAR_LAST, dates === "day-first" ? "$3-$2-$1" : "$3-$1-$2") : typed;
    const time = parseDate(text);
    if (typeof time === "number") return time;
    if (time.problem.includes("ambiguous"))
      throw new InvalidValueError(path, "is ambiguous: pass --dates day-first or --dates month-first");
    const inUtc = parseDate(`${text}Z`);
    if (typeof inUtc !== "number") throw new InvalidValueError(path, time.problem);
    if (utc) return inUtc;
    throw new InvalidValueError(path, "has no time zone; add Z or an offset, or pass --utc");
  };
}
