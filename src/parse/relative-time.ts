import { parseDate } from "./dates.js";
import { parseDuration } from "./duration.js";
import { isProblem, type Problem } from "./problem.js";
import { LATEST } from "./rfc3339.js";
import { meansNever } from "./words.js";

const NEITHER =
  "must be a duration with its unit (12h, 90d), a date (2030-01-31) or a time (2030-01-31T09:00:00Z)";

/** For a field that takes either. Both are in milliseconds. */
function parseDurationOrDate(text: string): { duration: number } | { time: number } | Problem {
  const duration = parseDuration(text);
  if (!isProblem(duration)) return { duration };
  if (duration.code === "ambiguous") return duration;
  const time = parseDate(text);
  if (!isProblem(time)) return { time };
  if (time.code === "unrecognized") return { ...time, problem: NEITHER };
  return time.code === "ambiguous"
    ? { ...time, problem: `must be a duration or a date, and as a date it ${time.problem}` }
    : time;
}

/** A date, a duration from `now`, or null for a word such as `never`. */
export function parseExpiry(text: string, now: number): number | null | Problem {
  if (meansNever(text)) return null;
  const result = parseDurationOrDate(text);
  if (isProblem(result)) return result;
  const time = "time" in result ? result.time : now + result.duration;
  return time > LATEST ? { problem: "is too far ahead" } : time;
}

/** A date, or a duration before `now`. */
export function parseSince(text: string, now: number): number | Problem {
  const result = parseDurationOrDate(text);
  if (isProblem(result)) return result;
  return "time" in result ? result.time : Math.max(0, now - result.duration);
}
