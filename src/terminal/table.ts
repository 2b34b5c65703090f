import { type Field, readable, relativeTime } from "./fields.js";
import { paint, shorten, widthOf } from "./text.js";

const GAP = 2;
const NARROWEST = 14;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const LEFT_TO_RIGHT_MARK = "\u200e";

interface Column {
  cells: string[];
  width: number;
  ifNarrow: Field<unknown>["ifNarrow"];
}

function columnOf<Item>({ label, value, isTime, ifNarrow }: Field<Item>, items: Item[]): Column {
  const show = (item: Item) => {
    const shown = value(item);
    return isTime ? (shown ? relativeTime(String(shown)) : "never") : readable(shown);
  };
  const cells = [label.toUpperCase(), ...items.map(show)];
  return { cells, ifNarrow, width: cells.reduce((widest, cell) => Math.max(widest, widthOf(cell)), 0) };
}

function total(columns: Column[], cap: number): number {
  return columns.reduce((sum, column) => sum + widthUnder(column, cap) + GAP, -GAP);
}

function widthUnder({ width, ifNarrow }: Column, cap: number): number {
  return ifNarrow === "shorten" ? Math.min(width, cap) : width;
}

/** Drops optional columns from the right until the rest can fit, then shortens the widest. */
function fitColumns(all: Column[], room: number): Column[] {
  let columns = all;
  for (const optional of all.filter(({ ifNarrow }) => ifNarrow === "drop").reverse()) {
    if (total(columns, NARROWEST) > room) columns = columns.filter((column) => column !== optional);
  }
  let cap = Math.max(room, NARROWEST);
  while (cap > NARROWEST && total(columns, cap) > room) cap--;
  return columns.map((column) => ({ ...column, width: widthUnder(column, cap) }));
}

function pad(cell: string, width: number): string {
  const text = shorten(cell, width);
  // Without the mark, a terminal that reorders Arabic or Hebrew would pull the next cell into it.
  const mark = RIGHT_TO_LEFT.test(text) ? LEFT_TO_RIGHT_MARK : "";
  return text + mark + " ".repeat(width - widthOf(text) + GAP);
}

export function table<Item>(fields: Field<Item>[], items: Item[], room: number): string[] {
  const columns = fitColumns(
    fields.map((field) => columnOf(field, items)),
    room,
  );
  const line = (row: number) =>
    columns
      .map(({ cells, width }) => pad(cells[row] ?? "", width))
      .join("")
      .trimEnd();
  return [paint(process.stdout, "dim", line(0)), ...items.map((_, index) => line(index + 1))];
}
