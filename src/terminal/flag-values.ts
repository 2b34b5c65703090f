import { InvalidArgumentError } from "commander";
import { redact } from "../errors/redact.js";
import { parseDuration } from "../parse/duration.js";
import { parseWholeNumber, type Range } from "../parse/numbers.js";
import { hasPlaceholder, UNFILLED } from "../parse/placeholder.js";
import { isProblem, type Problem } from "../parse/problem.js";
import { parseExpiry, parseSince } from "../parse/relative-time.js";
import { findWord, splitList } from "../parse/words.js";

const MAX_GRACE_SECONDS = 30 * 86_400;

/** `problem` continues a sentence that starts with the flag. It never repeats the value. */
export function invalid(problem: string): never {
  throw new InvalidArgumentError(problem);
}

/** What a parser read. If it found a problem, the flag is refused. */
export function orInvalid<Value>(result: Value | Problem): Value {
  return isProblem(result) ? invalid(`${result.problem}.`) : result;
}

export function oneOf<const Choice extends string>(...choices: Choice[]): (text: string) => Choice {
  return (text) => findWord(text, choices) ?? invalid(`must be one of: ${choices.join(", ")}.`);
}

export function wholeNumber(range: Range): (text: string) => number {
  return (text) => orInvalid(parseWholeNumber(text, range));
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
  const items = splitList(text);
  // Unset shell variables, as in "$A,$B", must not pass for a flag that was left out.
  if (items.length === 0) invalid("is empty.");
  if (hasPlaceholder(text)) invalid(`${UNFILLED}.`);
  if (redact(text) !== text) invalid("was given what looks like a secret.");
  return [...new Set([...earlier, ...items])];
}

export function readGrace(text: string): number {
  const seconds = Math.ceil(orInvalid(parseDuration(text)) / 1000);
  return seconds <= MAX_GRACE_SECONDS ? seconds : invalid("must be 30 days at most.");
}

/** Rounded down to the second, so that a duration counted from it ends on a whole second too. */
const now = () => Math.floor(Date.now() / 1000) * 1000;

const toRfc3339 = (time: number) => new Date(time).toISOString().replace(".000", "");

/** `never` stays a word here, because commander turns a null into an empty string. */
export function readExpiry(text: string): string {
  const time = orInvalid(parseExpiry(text, now()));
  return time === null ? "never" : toRfc3339(time);
}

export function expiresAt(expiry: string | undefined): string | null | undefined {
  return expiry === "never" ? null : expiry;
}

export function readSince(text: string): string {
  return toRfc3339(orInvalid(parseSince(text, now())));
}
