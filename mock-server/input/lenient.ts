import { parseInstant } from "../../src/parse/dates.js";
import { parseDuration } from "../../src/parse/duration.js";
import { parseLimit, parseWholeNumber } from "../../src/parse/numbers.js";
import { isProblem, type Problem } from "../../src/parse/problem.js";
import { findWord, meansNever, parseRefill, parseYesNo, splitList } from "../../src/parse/words.js";
import {
  BLANK,
  byName,
  checkVersion,
  type FieldsOf,
  fields,
  InvalidValueError,
  isMapping,
  isNullOrBlank,
  listOf,
  type Path,
  type Shape,
  Unquoted,
} from "./shape.js";

// Values as people type them: each is read as it was meant, or refused where that is in doubt.

/** What a parser read. If it found a problem, the value at `path` is refused. */
export function orRefuse<Value>(result: Value | Problem, path: Path): Value {
  if (isProblem(result)) throw new InvalidValueError(path, result.problem);
  return result;
}

/** How a single value was spelt, without the space around it. */
export function sourceText(value: unknown): string {
  if (value instanceof Unquoted) return value.source;
  return ["string", "number", "boolean"].includes(typeof value) ? String(value).trim() : "";
}

/** Text, exactly as it is. `password: 007` means those three characters. */
export const text: Shape<string> = (value, path) => {
  const given = value instanceof Unquoted ? value.source : value;
  if (typeof given !== "string") throw new InvalidValueError(path, "must be text");
  return given;
};

export function textLike(pattern: RegExp, problem: string): Shape<string> {
  return (value, path) => {
    const given = value instanceof Unquoted ? value.source : value;
    if (typeof given !== "string" || !pattern.test(given)) throw new InvalidValueError(path, problem);
    return given;
  };
}

/** For text in which space at the ends can only be a mistake. */
export function trimmed<Value>(shape: Shape<Value>): Shape<Value> {
  return (value, path) => shape(typeof value === "string" ? value.trim() : value, path);
}

/** A field with nothing after its name is as if left out. Not for one whose absence gives more access. */
export function orBlank<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (value, path) => (isNullOrBlank(value) ? undefined : shape(value, path));
}

/** For a mapping that may have nothing after its name, to take every default. */
export function orEmpty<Value>(shape: Shape<Value>): Shape<Value> {
  return (value, path) => shape(isNullOrBlank(value) ? {} : value, path);
}

/** For a field whose default gives the most access, which a variable that was not set must not choose. */
export function notBlank<Value>(shape: Shape<Value>, advice: string): Shape<Value> {
  return (value, path) => {
    if (value === BLANK || (typeof value === "string" && !value.trim()))
      throw new InvalidValueError(path, `is blank; ${advice}`);
    // Python and Jinja print this for a variable that has no value.
    if (value === "None")
      throw new InvalidValueError(path, `is None, which may be a missing value; ${advice}`);
    return shape(value, path);
  };
}

export function oneOf<Word extends string>(words: readonly Word[]): Shape<Word> {
  return (value, path) => {
    const word = findWord(sourceText(value), words);
    if (word === undefined) throw new InvalidValueError(path, `must be one of ${words.join(", ")}`);
    return word;
  };
}

export const flag: Shape<boolean> = (value, path) => orRefuse(parseYesNo(sourceText(value)), path);

export function wholeNumber(min: number, max?: number): Shape<number> {
  return (value, path) => orRefuse(parseWholeNumber(sourceText(value), { min, max }), path);
}

/** A whole number, or null for no limit, which must be written out. */
export function limit(min: number, max?: number): Shape<number | null> {
  return notBlank(
    (value, path) => (value === null ? null : orRefuse(parseLimit(sourceText(value), { min, max }), path)),
    "write a number, or unlimited",
  );
}

/** A number of days, or null for a word such as `never` or `unlimited`. */
export const daysOrNever: Shape<number | null> = notBlank(
  (value, path) =>
    value === null || meansNever(sourceText(value)) ? null : wholeNumber(1, 36_500)(value, path),
  "write a number of days, or never",
);

export const refill: Shape<"day" | "month" | null> = (value, path) =>
  isNullOrBlank(value) ? null : orRefuse(parseRefill(sourceText(value)), path);

export function formatVersion(newest: number): Shape<number> {
  return (value) => checkVersion(parseWholeNumber(sourceText(value)), newest);
}

/** Milliseconds since the epoch. */
const instant: Shape<number> = (value, path) => {
  // A seed given as an object counts in milliseconds, so the same number in a file cannot mean seconds.
  if (value instanceof Unquoted && /^\d{10}$/.test(value.source))
    throw new InvalidValueError(
      path,
      "is not a date or time: a number here is milliseconds. Put seconds in quotes",
    );
  return orRefuse(parseInstant(value instanceof Unquoted ? value.source : value), path);
};

/** A time, a duration from `now`, or null for never. */
export function expiry(now: number): Shape<number | null> {
  return notBlank((value, path) => {
    if (value === null || meansNever(sourceText(value))) return null;
    const duration = parseDuration(typeof value === "string" ? value : "");
    if (isProblem(duration) && duration.code === "unrecognized") return instant(value, path);
    return instant(now + orRefuse(duration, path), path);
  }, "write a date, or never");
}

/** A list, or its only item without the brackets. */
export function oneOrMore<Item>(shape: Shape<Item>): Shape<Item[]> {
  return (value, path) => listOf(shape)(sourceText(value) ? [value] : value, path);
}

/** A list, or one text with commas or spaces between its items. A text with no items is not an empty list. */
export function wordList<Item>(shape: Shape<Item>): Shape<Item[]> {
  return (value, path) => {
    const words = splitList(sourceText(value));
    return listOf(shape)(words.length > 0 ? words : value, path);
  };
}

/** Any JSON, with the types that YAML gives it. An integer that a `number` would round is a `bigint`. */
export const anyJson: Shape = (value, path) => {
  if (path.length > 100) throw new InvalidValueError(path, "is nested too deeply", path.slice(0, 3));
  if (value === BLANK) return null;
  if (value instanceof Unquoted) {
    if (/^[-+]?\d+$/.test(value.source) && !Number.isSafeInteger(value.value)) return BigInt(value.source);
    return typeof value.value === "object" ? value.source : value.value;
  }
  if (Array.isArray(value)) return listOf(anyJson)(value, path);
  if (isMapping(value))
    return typeof value.toJSON === "function" ? value.toJSON() : byName(anyJson)(value, path);
  if (typeof value === "function" || typeof value === "bigint")
    throw new InvalidValueError(path, "must be JSON");
  return value;
};

/** `expires_at`, `expiresAt` and `Expires At` are one name. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}

/** An object with no fields but these, however their names are cased. */
export function entry<Given extends Record<string, Shape>, Needed extends keyof Given & string = never>(
  shapes: Given,
  required: readonly Needed[] = [],
): Shape<FieldsOf<Given, Needed>> {
  return fields(shapes, required, foldName);
}
