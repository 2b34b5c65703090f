import { parseLimit } from "../../../src/parse/numbers.js";
import type { Problem } from "../../../src/parse/problem.js";
import { orRefuse } from "../../input/lenient.js";
import { InvalidValueError, isMapping, type Path } from "../../input/shape.js";
import { membersOf, parseJson, textOf } from "./json-source.js";
import { cellValue, isNullLike } from "./missing.js";
import type { Value } from "./sink.js";

/** Reads one cell, or throws an `InvalidValueError`. Its message never quotes the cell, which may hold a secret. */
export type CellReader<Result> = (value: Value, path: Path) => Result;

const HEX = /^(?:\\x|0x)?([0-9a-f]{64})$/i;
/** 32 bytes leave two bits of the last character unused. Padding and the URL-safe alphabet are both optional. */
const BASE64 = /^[\w+/-]{42}[AEIMQUYcgkosw048]=?$/;
/** Spreadsheets mark text as `'text` or `="text"`, and put `=` before text that starts with + or -. */
const SPREADSHEET_WRAPPING = /^(?:'|=(?=[+-]))(.*)$|^="(.*)"$/s;
const SPREADSHEET_ERROR = /^#[A-Z]|^Err:\d/;
const LIST_ITEM = /[^\s,;|"'“”‘’[\]{}]+/g;

export const text: CellReader<string> = (value, path) => {
  if (typeof value !== "string") throw new InvalidValueError(path, "must be text");
  return value;
};

export function parsedBy<Result>(parse: (text: string) => Result | Problem): CellReader<Result> {
  return (value, path) => orRefuse(parse(text(value, path)), path);
}

/** For a column that grants nothing, where `N/A` and the like can safely count as left out. */
export function optional<Result>(read: CellReader<Result>): CellReader<Result | undefined> {
  return (value, path) => (isNullLike(value) ? undefined : read(value, path));
}

/** For a column that limits a key, where `N/A` and the like are refused. `advice` says what to write instead. */
export function refuseNullLike<Result>(read: CellReader<Result>, advice: string): CellReader<Result> {
  return (value, path) => {
    if (isNullLike(value)) throw new InvalidValueError(path, `only says that a value is missing; ${advice}`);
    return read(value, path);
  };
}

/** Null for a word such as `unlimited`. -1 is refused: it may mean no limit, or a budget that is overspent. */
export function limit(min: number, advice: string): CellReader<number | null> {
  const parse = (written: string) =>
    /^-\d/.test(written) ? { problem: `is negative; ${advice}` } : parseLimit(written, { min });
  return refuseNullLike(parsedBy(parse), advice);
}

/** A SHA-256 as lower-case hex, or undefined if the text is not one. */
export function parseHash(written: string): string | undefined {
  const digest = written.replace(SPREADSHEET_WRAPPING, "$1$2").replace(/^sha-?256[:$]/i, "");
  const hex = HEX.exec(digest)?.[1];
  if (!hex && !BASE64.test(digest)) return undefined;
  return Buffer.from(hex ?? digest, hex ? "hex" : "base64").toString("hex");
}

export const sha256: CellReader<string> = (value, path) => {
  const written = text(value, path);
  const hash = parseHash(written);
  if (hash) return hash;
  throw new InvalidValueError(
    path,
    SPREADSHEET_ERROR.test(written)
      ? "was lost when a spreadsheet took it for a formula; export the keys again, and open the column as text"
      : "must be the key's SHA-256, as 64 hex digits or 43 to 44 characters of base64",
  );
};

/** The value's text, out of any JSON strings around it. Some versions of better-auth stringify twice. */
function unwrap(value: Value): string {
  if (typeof value !== "string") return value.json;
  const inner = value.startsWith('"') ? parseJson(value) : undefined;
  return typeof inner === "string" ? unwrap(inner.trim()) : value;
}

/** Nulls are left out: an SQL aggregate over an outer join gives `[null]` or `{NULL}` for no items. */
function listItems(list: unknown, path: Path): string[] {
  const items = [list].flat().filter((item) => item !== null);
  if (items.some((item) => typeof item === "object"))
    throw new InvalidValueError(path, "must be a list of names");
  const words = items.join(" ").match(LIST_ITEM) ?? [];
  // `filter` leaves spare capacity in its result, which adds up over a million keys. `slice` drops it.
  return words.filter((word) => cellValue(word) !== undefined).slice();
}

/** The array or object if the value is JSON for one, or else its text. */
function parseList(value: Value): unknown {
  const source = unwrap(value);
  return /^(?:\[\s*["\]]|\{\s*")/.test(source) ? (parseJson(source) ?? source) : source;
}

/** Items between spaces, commas, semicolons or bars, or an array as JSON or PostgreSQL writes it. */
export const list: CellReader<string[]> = (value, path) =>
  isNullLike(value) ? [] : listItems(parseList(value), path);

/** A list, or better-auth's permissions, in which `{"search": ["query"]}` stands for `search:query`. */
export const scopes: CellReader<string[]> = (value, path) => {
  const parsed = isNullLike(value) ? [] : parseList(value);
  if (!isMapping(parsed)) return listItems(parsed, path);
  return Object.entries(parsed).flatMap(([resource, actions]) =>
    listItems(actions, path).map((action) => `${resource}:${action}`),
  );
};

/** A JSON object. Keyward stores strings, so any other value in it is stored as its JSON. */
export const metadata: CellReader<Record<string, string> | undefined> = (value, path) => {
  const json = unwrap(value);
  if (!json || isNullLike(json)) return undefined;
  if (!isMapping(parseJson(json))) throw new InvalidValueError(path, "must be a JSON object");
  return Object.fromEntries(membersOf(json).map(([name, source]) => [name, textOf(source)]));
};
