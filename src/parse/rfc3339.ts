import type { Problem } from "./problem.js";
import { DAY, HOUR, MINUTE, SECOND } from "./units.js";

export const LATEST = Date.UTC(9999, 11, 31, 23, 59, 59, 999);
const DATE_TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:([Zz])|([+-])(\d\d):(\d\d))?)?$/;
const EXAMPLE = "such as 2030-01-31T09:00:00Z";

/** Reads an RFC 3339 time, or says what is wrong with it. `Date.parse` would accept 31 February. */
export function parseTime(text: string): number | Problem {
  const match = DATE_TIME.exec(text);
  if (!match) return { problem: `is not an RFC 3339 time, ${EXAMPLE}` };
  const part = (index: number) => Number(match[index] ?? 0);

  const date = new Date(0);
  date.setUTCFullYear(part(1), part(2) - 1, part(3));
  if (date.getUTCMonth() !== part(2) - 1 || date.getUTCDate() !== part(3)) {
    return { problem: "is an impossible date: the calendar has no such day" };
  }
  if (!match[4]) return { problem: `is a date without a time; add a time and zone, ${EXAMPLE}` };
  if (!match[8] && !match[9])
    return { problem: `has no time zone; add Z or an offset, ${EXAMPLE}`, code: "no_zone" };

  const offset = (match[9] === "-" ? -1 : 1) * (part(10) * HOUR + part(11) * MINUTE);
  const minute = date.getTime() + part(4) * HOUR + part(5) * MINUTE - offset;
  const lastSecond = (minute + MINUTE) % DAY === 0 ? 60 : 59; // A leap second ends a UTC day.
  if (part(4) > 23 || part(5) > 59 || part(6) > lastSecond || part(10) > 23 || part(11) > 59) {
    return { problem: "is an impossible time of day or offset" };
  }
  const time = minute + part(6) * SECOND + Number((match[7] ?? "").padEnd(3, "0").slice(0, 3));
  return time > LATEST ? { problem: "is after the year 9999" } : time;
}
