import { printable } from "./text.js";

export type Value = string | number | readonly string[] | null | undefined;

/** A column of a table, or a line of one item's details. */
export interface Field<Item> {
  label: string;
  value(item: Item): Value;
  /** A time, which a table on a terminal shows as "3 days ago". Null is "never". */
  isTime?: boolean;
  /** What a narrow terminal may do to the column. Without it, the column stays whole. */
  ifNarrow?: "shorten" | "drop";
}

const UNITS: [Intl.RelativeTimeFormatUnit, seconds: number][] = [
  ["year", 365 * 86_400],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
];

export function relativeTime(time: string): string {
  const seconds = (Date.parse(time) - Date.now()) / 1000;
  if (Number.isNaN(seconds)) return printable(time);
  // Use the largest unit that fits at least twice, so that 36 hours is not rounded to "2 days".
  const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= 2 * size) ?? [];
  if (!unit || !size) return seconds > 5 ? "in a moment" : "just now";
  return new Intl.RelativeTimeFormat("en").format(Math.round(seconds / size), unit);
}

/** For a pipe: exact, and empty where there is no value. */
export function plain(value: Value): string {
  return printable(Array.isArray(value) ? value.join(",") : String(value ?? ""));
}

export function readable(value: Value): string {
  return plain(Array.isArray(value) ? value.join(", ") : value) || "-";
}

/** A field for one of an item's times. */
export function timeField<Name extends string>(
  label: string,
  name: Name,
  ifNarrow?: "drop",
): Field<Record<Name, string | null>> {
  return { label, value: (item) => item[name], isTime: true, ifNarrow };
}
