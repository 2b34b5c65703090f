import type { ColumnMap } from "./columns.js";

/** A value in a file: text, or the source of an array or object in a JSON file. */
export type Value = string | { json: string };

/** Null is a blank. `""` is an empty string, where the file tells the two apart. */
export type Cell = Value | null;

/** Column names, and the field that each stands for. */
export interface Header {
  names: readonly string[];
  columns: ColumnMap;
}

/** Receives a file's rows as they are read. `at` is a row's line or item number, from 1. */
export interface RowSink {
  unit: "line" | "item";
  header(names: readonly string[]): Header;
  row(at: number, header: Header, cells: readonly Cell[]): void;
  unreadable(at: number, problem: string): void;
}
