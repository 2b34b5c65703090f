import { InvalidArgumentError } from "commander";
import { redact } from "../errors/redact.js";
import { parseDuration } from "../parse/duration.js";

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_AND_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(?<zone>.*)$/i;
const LATEST = Date.UTC(10_000, 0);
const MAX_GRACE_SECONDS = 30 * 86_400;

/** `problem` continues a sentence that starts with the flag. It never repeats the value. */
export function invalid(problem: string): never {
  throw new InvalidArgumentError(problem);
}

export function oneOf<const Choice extends string>(...choices: Choice[]): (text: string) => Choice {
  return (text) => {
    const typed = text.trim().toLowerCase().replaceAll("-", "_");
    return choices.find((choice) => choice === typed) ?? invalid(`must be one of: ${choices.join(", ")}.`);
  };
}

export function readText(text: string): string {
  return text.trim() || invalid("is empty.");
}

/** A secret given for an id would end up in a URL, and so in some proxy's log. */
export function readId(text: string): string {
  if (redact(text) !== text) invalid("takes an id, and this looks like a secret. Find the id with `list`.");
  return readText(text);
}

/** Gathers `a,b`, `a, b`, `a b` and a repeated flag alike. */
export function addToList(text: string, earlier: string[] = []): string[] {
  // An unset shell variable must not pass for a flag that was left out.
  if (!text.trim()) invalid("is empty.");
  const items = text.split(/[\s,]+/).filter(Boolean);
  if (redact(text) !== text) invalid("was given what looks like a secret.");
  return [...new Set([...earlier, ...items])];
}

export function readCount(text: string): number {
  return /^\s*0*[1-9]\d{0,8}\s*$/.test(text) ? Number(text) : invalid("must be a whole number above 0.");
}

export function readGrace(text: string): number {
  const milliseconds = text.trim() === "0" ? 0 : parseDuration(text);
  if (milliseconds === undefined) invalid("must be a duration with its unit, such as 30m, 1h or 7d.");
  const seconds = Math.ceil(milliseconds / 1000);
  return seconds <= MAX_GRACE_SECONDS ? seconds : invalid("must be 30 days at most.");
}

/** A duration counts from now, in the given direction. The server checks the calendar. */
function readTime(given: string, direction: 1 | -1): string {
  const text = given.trim();
  if (DATE.test(text)) return `${text}T00:00:00Z`;
  const zone = DATE_AND_TIME.exec(text)?.groups?.zone;
  if (zone === "") invalid("has no time zone. Add Z for UTC, or an offset such as +02:00.");
  if (zone) return text;

  const duration =
    parseDuration(text) ??
    invalid("must be a duration (12h, 90d), a date (2030-01-31) or a time (2030-01-31T09:00:00Z).");
  const time = Math.max(0, Date.now() + direction * duration);
  if (time >= LATEST) invalid("is too far ahead.");
  return new Date(time).toISOString().replace(/\.\d+/, "");
}

/** `never` stays a word here, because commander turns a null into an empty string. */
export function readExpiry(text: string): string {
  return /^\s*never\s*$/i.test(text) ? "never" : readTime(text, 1);
}

export function expiresAt(expiry: string | undefined): string | null | undefined {
  return expiry === "never" ? null : expiry;
}

export function readSince(text: string): string {
  return readTime(text, -1);
}
