import { readInstant } from "../../src/parse/dates.js";
import {
  byName,
  checkVersion,
  type FieldsOf,
  fields,
  isMapping,
  listOf,
  type Shape,
  ShapeFault,
  Unquoted,
} from "./shape.js";

// Values as people type them: each is read as it was meant, or refused where that is in doubt.

/** Digits, perhaps in groups of three. `1.000` is left out: it is a thousand to some, and one to others. */
const WHOLE = /^\+?(?:\d+|\d{1,3}(?:[,_'’\s]\d{3})+)(?:\.00?)?$|^\d+(?:\.\d+)?e\+?\d+$/i;
const YES = /^(?:true|yes|y|on|1)$/i;
const NO = /^(?:false|no|n|off|0)$/i;

/** How a single value was spelt, without the space around it. */
function spelling(value: unknown): string {
  if (value instanceof Unquoted) return value.source;
  return ["string", "number", "boolean"].includes(typeof value) ? String(value).trim() : "";
}

/** Text, exactly as it is. `password: 007` means those three characters. */
export const text: Shape<string> = (value, path) => {
  const given = value instanceof Unquoted ? value.source : value;
  if (typeof given !== "string") throw new ShapeFault(path, "must be text");
  return given;
};

export function textLike(pattern: RegExp, problem: string): Shape<string> {
  return (value, path) => {
    const given = value instanceof Unquoted ? value.source : value;
    if (typeof given !== "string" || !pattern.test(given)) throw new ShapeFault(path, problem);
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

/** The word that was meant: the same, or else the only one that differs just in case. */
export function findWord<Word extends string>(typed: string, words: readonly Word[]): Word | undefined {
  if (words.includes(typed as Word)) return typed as Word;
  const alike = words.filter((word) => word.toLowerCase() === typed.normalize("NFKC").toLowerCase());
  return alike.length === 1 ? alike[0] : undefined;
}

export function oneOf<Word extends string>(words: readonly Word[]): Shape<Word> {
  return (value, path) => {
    const word = findWord(spelling(value), words);
    if (word === undefined) throw new ShapeFault(path, `must be one of ${words.join(", ")}`);
    return word;
  };
}

export const flag: Shape<boolean> = (value, path) => {
  const word = spelling(value);
  if (!YES.test(word) && !NO.test(word)) throw new ShapeFault(path, "must be true or false");
  return YES.test(word);
};

function readWhole(value: unknown): number {
  const digits = spelling(value);
  return WHOLE.test(digits) ? Number(digits.replace(/[,_'’\s]/g, "")) : Number.NaN;
}

export function wholeNumber(lowest: number, highest?: number): Shape<number> {
  const range = highest === undefined ? `, ${lowest} or more` : ` from ${lowest} to ${highest}`;
  return (value, path) => {
    const number = readWhole(value);
    if (!Number.isSafeInteger(number) || number < lowest || number > (highest ?? Infinity))
      throw new ShapeFault(path, `must be a whole number${range}`);
    return number;
  };
}

export function formatVersion(newest: number): Shape<number> {
  return (value) => checkVersion(readWhole(value), newest);
}

/** Milliseconds since the epoch. */
export const instant: Shape<number> = (value, path) => {
  const time = readInstant(value instanceof Unquoted ? value.source : value);
  if (typeof time !== "number") throw new ShapeFault(path, time.problem);
  return time;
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
  if (path.length > 100) throw new ShapeFault(path, "is nested too deeply", path.slice(0, 3));
  if (value instanceof Unquoted) return typeof value.value === "object" ? value.source : value.value;
  if (Array.isArray(value)) return listOf(anyJson)(value, path);
  if (isMapping(value))
    return typeof value.toJSON === "function" ? value.toJSON() : byName(anyJson)(value, path);
  if (typeof value === "function" || typeof value === "bigint") throw new ShapeFault(path, "must be JSON");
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
