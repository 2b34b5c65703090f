import { parseInstant } from "../../src/parse/dates.js";
import { parseWholeNumber } from "../../src/parse/numbers.js";
import { isProblem, type Problem } from "../../src/parse/problem.js";
import { findWord, parseYesNo } from "../../src/parse/words.js";
import {
  byName,
  checkVersion,
  type FieldsOf,
  fields,
  InvalidValueError,
  isMapping,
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
function spelling(value: unknown): string {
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

/** For text in which space at the ends can only be a slip. */
export function trimmed<Value>(shape: Shape<Value>): Shape<Value> {
  return (value, path) => shape(typeof value === "string" ? value.trim() : value, path);
}

/** A field with nothing after its name is as if left out. Not for one whose absence gives more access. */
export function orBlank<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (value, path) => (value === null ? undefined : shape(value, path));
}

export function oneOf<Word extends string>(words: readonly Word[]): Shape<Word> {
  return (value, path) => {
    const word = findWord(spelling(value), words);
    if (word === undefined) throw new InvalidValueError(path, `must be one of ${words.join(", ")}`);
    return word;
  };
}

export const flag: Shape<boolean> = (value, path) => orRefuse(parseYesNo(spelling(value)), path);

export function wholeNumber(min: number, max?: number): Shape<number> {
  return (value, path) => orRefuse(parseWholeNumber(spelling(value), { min, max }), path);
}

export function formatVersion(newest: number): Shape<number> {
  return (value) => checkVersion(parseWholeNumber(spelling(value)), newest);
}

/** Milliseconds since the epoch. */
export const instant: Shape<number> = (value, path) => {
  // A seed given as an object counts in milliseconds, so the same number in a file cannot mean seconds.
  if (value instanceof Unquoted && /^\d{10}$/.test(value.source))
    throw new InvalidValueError(
      path,
      "is not a date or time: a number here is milliseconds. Put seconds in quotes",
    );
  return orRefuse(parseInstant(value instanceof Unquoted ? value.source : value), path);
};

/** A list, or its only item without the brackets. With `separator`, also several in one text. */
export function oneOrMore<Item>(shape: Shape<Item>, separator?: RegExp): Shape<Item[]> {
  const list = listOf(shape);
  return (value, path) => {
    const lone = spelling(value);
    if (!lone) return list(value, path);
    return list(separator ? lone.split(separator).filter(Boolean) : [value], path);
  };
}

/** Any JSON, with the types that YAML gives it. */
export const anyJson: Shape = (value, path) => {
  if (path.length > 100) throw new InvalidValueError(path, "is nested too deeply", path.slice(0, 3));
  if (value instanceof Unquoted) return typeof value.value === "object" ? value.source : value.value;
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
