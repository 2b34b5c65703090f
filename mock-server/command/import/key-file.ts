import { isDeepStrictEqual } from "node:util";
import { misconfigured } from "../../../src/errors/errors.js";
import type { ImportedKey } from "../../core/operator/imported-key.js";
import { Refused } from "../../core/refusal.js";
import { InvalidValueError } from "../../input/shape.js";
import type { BadRow } from "./bad-rows.js";
import { clean } from "./cells.js";
import { type Fields, layoutOf, suggestColumn } from "./columns.js";
import { type RowOptions, readKey } from "./key.js";
import { readRows } from "./rows.js";
import type { Header, RowSink } from "./sink.js";

const MAX_ROWS = 1_000_000;

export interface FileOptions extends RowOptions {
  ignore?: string[];
  encoding?: string;
}

/** The keys of a file, and what is wrong with its other rows. */
export class KeyFile implements RowSink {
  /** What a row's number counts. */
  unit: "line" | "item" = "line";
  /** By hash, in the file's order. */
  readonly keys = new Map<string, ImportedKey & { at: number }>();
  readonly badRows: BadRow[] = [];
  /** Columns that hold something which is not carried over. */
  readonly leftBehind = new Set<string>();
  #rows = 0;

  constructor(
    bytes: Uint8Array,
    private readonly options: FileOptions,
  ) {
    readRows(bytes, options.encoding, this);
    if (this.#rows === 0) misconfigured("It has no rows.");
  }

  header(names: readonly string[]): Header {
    return { names, layout: layoutOf(names, this.options.ignore) };
  }

  unreadable(at: number, problem: string): void {
    this.#count();
    this.badRows.push({ at, problem });
  }

  row(at: number, header: Header, cells: readonly unknown[]): void {
    this.#count();
    const fields = this.#fieldsOf(at, header, cells.map(clean));
    try {
      const key = Object.assign(readKey(fields, this.options), { at });
      const earlier = this.keys.get(key.hash);
      if (!earlier) this.keys.set(key.hash, key);
      else if (!isDeepStrictEqual(earlier, { ...key, at: earlier.at }))
        throw new InvalidValueError(["hash"], `is also on ${this.unit} ${earlier.at}, with other values`);
    } catch (error) {
      if (!(error instanceof InvalidValueError || error instanceof Refused)) throw error;
      this.badRows.push({ at, problem: error.message });
    }
  }

  #count(): void {
    if (++this.#rows > MAX_ROWS) misconfigured("It is over the limit of 1,000,000 rows. Split it.");
  }

  #fieldsOf(at: number, { names, layout }: Header, cells: readonly unknown[]): Fields {
    const filled = (columns: number[]) =>
      columns.filter((column) => cells[column] !== undefined).map((column) => names[column]?.trim() ?? "");
    const unknown = filled(layout.unknown);
    if (unknown.length > 0) misconfigured(explainUnknown(unknown, names, `${this.unit} ${at}`));
    for (const name of filled(layout.leftBehind)) this.leftBehind.add(name);
    return Object.fromEntries(layout.fields.map(([field, column]) => [field, cells[column]]));
  }
}

function explainUnknown(unknown: string[], names: readonly string[], place: string): string {
  const [name = ""] = unknown;
  if (!name)
    return `On ${place} there is a value in a column that has no name. Name the column, or remove it.`;
  if (names.filter((other) => other.trim() === name).length > 1) return `It has two columns named "${name}".`;
  return (
    `The column "${name}" has a value on ${place}, and would not be read${suggestColumn(name) || "."} ` +
    `Rename it, or pass --ignore "${unknown.join(",")}".`
  );
}
