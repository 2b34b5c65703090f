import { isDeepStrictEqual } from "node:util";
import { misconfigured } from "../../../src/errors/errors.js";
import type { ImportedKey } from "../../core/operator/imported-key.js";
import { Refused } from "../../core/refusal.js";
import { InvalidValueError } from "../../input/shape.js";
import type { BadRow } from "./bad-rows.js";
import { explainUnknown, mapColumns } from "./columns.js";
import { type Fields, type RowOptions, readKey } from "./key.js";
import { cellValue } from "./missing.js";
import { readRows } from "./rows.js";
import type { Cell, Header, RowSink } from "./sink.js";

const MAX_ROWS = 1_000_000;

export interface FileOptions extends RowOptions {
  ignore?: string[];
  encoding?: string;
}

/** The keys of a file, and what is wrong with its other rows. */
export class KeyFile implements RowSink {
  /** Rows are numbered by line, but in a JSON array by item. */
  unit: "line" | "item" = "line";
  /** By hash, in the file's order. */
  readonly keys = new Map<string, ImportedKey & { at: number }>();
  readonly badRows: BadRow[] = [];
  /** The names of columns that have values and are not imported. */
  readonly leftBehind = new Set<string>();
  /** The rows whose keys reach every dataset only because their `dataset_ids` is blank. */
  readonly blankDatasetRows: number[] = [];
  #rows = 0;

  constructor(
    bytes: Uint8Array,
    private readonly options: FileOptions,
  ) {
    readRows(bytes, options.encoding, this);
    if (this.#rows === 0) misconfigured("It has no rows.");
  }

  header(names: readonly string[]): Header {
    return { names, columns: mapColumns(names, this.options.ignore) };
  }

  unreadable(at: number, problem: string): void {
    this.#countRow();
    this.badRows.push({ at, problem });
  }

  row(at: number, header: Header, cells: readonly Cell[]): void {
    this.#countRow();
    const fields = this.#fieldsOf(at, header, cells);
    try {
      const key = Object.assign(readKey(fields, this.options), { at });
      const earlier = this.keys.get(key.hash);
      if (!earlier) {
        this.keys.set(key.hash, key);
        if ("dataset_ids" in fields && !key.input.dataset_access_mode) this.blankDatasetRows.push(at);
      } else if (!isDeepStrictEqual(earlier, { ...key, at: earlier.at }))
        throw new InvalidValueError(["hash"], `is also on ${this.unit} ${earlier.at}, with other values`);
    } catch (error) {
      if (!(error instanceof InvalidValueError || error instanceof Refused)) throw error;
      this.badRows.push({ at, problem: error.message });
    }
  }

  #countRow(): void {
    if (++this.#rows > MAX_ROWS) misconfigured("It is over the limit of 1,000,000 rows. Split it.");
  }

  #fieldsOf(at: number, { names, columns }: Header, cells: readonly Cell[]): Fields {
    const withValues = (positions: number[]) =>
      positions
        .filter((column) => cellValue(cells[column]) !== undefined)
        .map((column) => names[column]?.trim() ?? "");
    const unknown = withValues(columns.unknown);
    if (unknown.length > 0) misconfigured(explainUnknown(unknown, names, `${this.unit} ${at}`));
    for (const name of withValues(columns.leftBehind)) this.leftBehind.add(name);
    const fields: Fields = {};
    for (const [field, column] of columns.fields) fields[field] = cells[column];
    return fields;
  }
}
