import type { Layout } from "./columns.js";

/** The names over some rows, and what they mean. */
export interface Header {
  names: readonly string[];
  layout: Layout;
}

/** Takes a file's rows as they are read. `at` counts `unit`s from 1. */
export interface RowSink {
  unit: "line" | "item";
  header(names: readonly string[]): Header;
  row(at: number, header: Header, cells: readonly unknown[]): void;
  unreadable(at: number, problem: string): void;
}
