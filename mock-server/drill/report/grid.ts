import { shorten, widthOf } from "../../../src/terminal/text.js";
import { CATALOG, type DrillFault, FAULTS } from "../faults/catalog.js";
import { replayOf } from "../replay.js";
import type { Results, Trial } from "../results.js";
import { MARKS, type Paint } from "./format.js";

const GAP = "  ";
const MIN_LABEL_WIDTH = 16;
const QUIET_MARKS = { passed: "ok", not_tried: "?", did_not_strike: "miss" };
const NOT_APPLICABLE = "·";

/** Consecutive requests of one operation that had the same results. */
interface Row {
  operation: string;
  first: number;
  last: number;
  marks: Map<DrillFault, string>;
}

function markOf({ outcome, findings: [finding] }: Trial): string {
  return finding ? MARKS[finding.kind] : QUIET_MARKS[outcome as keyof typeof QUIET_MARKS];
}

function rowsOf({ clean, trials }: Results): Row[] {
  const byReplay = new Map(trials.map((trial) => [replayOf(trial.injections), markOf(trial)]));
  const byOperation = new Map<string, Row[]>();
  for (const { operation, name: request } of clean) {
    const marks = new Map<DrillFault, string>();
    for (const fault of FAULTS) {
      const mark = byReplay.get(replayOf([{ fault, request }]));
      if (mark) marks.set(fault, mark);
    }
    const rows = byOperation.get(operation) ?? [];
    const above = rows.at(-1);
    const occurrence = (above?.last ?? 0) + 1;
    if (above && FAULTS.every((fault) => above.marks.get(fault) === marks.get(fault)))
      above.last = occurrence;
    else byOperation.set(operation, [...rows, { operation, first: occurrence, last: occurrence, marks }]);
  }
  return [...byOperation.values()].flat();
}

function labelOf({ operation, first, last }: Row, width = Infinity): string {
  const occurrences = first === last ? `#${first}` : `#${first}-${last}`;
  return shorten(operation, width - occurrences.length) + occurrences;
}

function columnWidth(fault: DrillFault): number {
  return Math.max(...fault.split("_").map((word) => word.length));
}

function spanOf(faults: readonly DrillFault[]): number {
  return faults.reduce((sum, fault) => sum + GAP.length + columnWidth(fault), 0);
}

function paintMark(paint: Paint, mark: string, width: number): string {
  const isFinding = Object.values(MARKS).includes(mark);
  const style = isFinding
    ? "red"
    : mark === QUIET_MARKS.passed
      ? "green"
      : mark === NOT_APPLICABLE
        ? "dim"
        : "yellow";
  return paint(style, mark) + " ".repeat(width - mark.length);
}

function table(
  rows: readonly Row[],
  groups: readonly DrillFault[][],
  labelWidth: number,
  paint: Paint,
): string[] {
  const faults = groups.flat();
  const line = (label: string, cells: string[]) =>
    [label + " ".repeat(labelWidth - widthOf(label)), ...cells].join(GAP).trimEnd();
  const heading = (part: number) =>
    line(
      "",
      faults.map((fault) => (fault.split("_").at(part) ?? "").padEnd(columnWidth(fault))),
    );
  const expectations = groups.map((group) => {
    const [should, width] = [CATALOG[group[0] as DrillFault].should, spanOf(group) - GAP.length];
    const title = `should ${should}`.length <= width ? `should ${should}` : should;
    return paint("dim", `${title} `.padEnd(width, "─").slice(0, width));
  });
  return [
    line("", expectations),
    ...[heading(-2), heading(-1)].filter(Boolean),
    ...rows.map((row) =>
      line(
        labelOf(row, labelWidth),
        faults.map((fault) => paintMark(paint, row.marks.get(fault) ?? NOT_APPLICABLE, columnWidth(fault))),
      ),
    ),
  ];
}

/**
 * A table with a row for each request and a column for each fault. If that is too wide, the faults that
 * should stop the agent get a second table.
 */
export function grid(results: Results, width: number, paint: Paint): string[] {
  const rows = rowsOf(results);
  const used = FAULTS.filter((fault) => rows.some(({ marks }) => marks.has(fault)));
  const groups = ["finish", "stop"]
    .map((should) => used.filter((fault) => CATALOG[fault].should === should))
    .filter((group) => group.length > 0);
  if (groups.length === 0) return [];
  const longest = Math.max(...rows.map((row) => widthOf(labelOf(row))));
  if (longest + spanOf(used) <= width) return table(rows, groups, longest, paint);
  const labelWidth = Math.min(longest, Math.max(MIN_LABEL_WIDTH, width - Math.max(...groups.map(spanOf))));
  return groups.flatMap((group) => ["", ...table(rows, [group], labelWidth, paint)]).slice(1);
}
