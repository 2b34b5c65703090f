import { flag } from "../../input/lenient.js";
import { InvalidValueError, isMapping, type Shape } from "../../input/shape.js";
import { parseJson } from "./json.js";

// A cell is text from CSV, or any value from JSON. A problem never quotes one: it may be a secret.

const HEX = /^(?:\\x|0x)?([0-9a-f]{64})$/i;
/** 32 bytes leave two bits of the last character unused. Padding and the URL-safe alphabet are both optional. */
const BASE64 = /^[\w+/-]{42}[AEIMQUYcgkosw048]=?$/;
/** How a spreadsheet keeps text from being read as a formula, or what it makes of text that starts with + or -. */
const SPREADSHEET_WRAPPING = /^(?:'|=(?=[+-]))(.*)$|^="(.*)"$/s;

/** Without the space around it. Undefined if it is empty, as a database's export spells that too. */
export function clean(cell: unknown): unknown {
  if (typeof cell !== "string") return cell ?? undefined;
  const text = cell.trim();
  return /^(?:|NULL|null|\\N)$/.test(text) ? undefined : text;
}

export const words: Shape<string> = (cell, path) => {
  if (typeof cell === "object") throw new InvalidValueError(path, "must be text");
  return String(cell);
};

/** As lower-case hex. */
export const sha256: Shape<string> = (cell, path) => {
  const text = words(cell, path)
    .replace(SPREADSHEET_WRAPPING, "$1$2")
    .replace(/^sha-?256[:$]/i, "");
  const hex = HEX.exec(text)?.[1];
  if (hex || BASE64.test(text)) return Buffer.from(hex ?? text, hex ? "hex" : "base64").toString("hex");
  throw new InvalidValueError(
    path,
    /^#[A-Z]|^Err:\d/.test(text)
      ? "was lost when a spreadsheet took it for a formula; export the keys again, and open the column as text"
      : "must be the key's SHA-256, as 64 hex digits or 43 to 44 characters of base64",
  );
};

/** Items between spaces, commas, semicolons or bars, or an array as JSON or PostgreSQL writes it. */
export const list: Shape<string[]> = (cell, path) =>
  Array.isArray(cell)
    ? cell.map((item) => words(item, path).trim())
    : (words(cell, path).match(/[^\s,;|"'“”‘’[\]{}]+/g) ?? []);

/** A list, or better-auth's permissions, in which `{"search": ["query"]}` stands for `search:query`. */
export const scopes: Shape<string[]> = (cell, path) => {
  const value = typeof cell === "string" && cell.startsWith('{"') ? (parseJson(cell) ?? cell) : cell;
  if (!isMapping(value)) return list(value, path);
  return Object.entries(value).flatMap(([resource, actions]) =>
    list(actions, path).map((action) => `${resource}:${action}`),
  );
};

/** PostgreSQL writes `t` and `f`. */
export const yesOrNo: Shape<boolean> = (cell, path) =>
  flag(cell === "t" || cell === "f" ? cell === "t" : cell, path);

/** A JSON object. Keyward keeps strings, so any other value is kept as its JSON. */
export const metadata: Shape<Record<string, string>> = (cell, path) => {
  const value = typeof cell === "string" ? parseJson(cell) : cell;
  if (!isMapping(value)) throw new InvalidValueError(path, "must be a JSON object");
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [
      name,
      typeof item === "string" ? item : JSON.stringify(item),
    ]),
  );
};
