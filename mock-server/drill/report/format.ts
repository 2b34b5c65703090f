import { pluralize } from "../../../src/terminal/format-number.js";
import type { Style } from "../../../src/terminal/text.js";
import type { DrillFindingKind } from "./types.js";

export type Paint = (style: Style, text: string) => string;

/** Each kind of finding's label, in the grid and in the finding's heading. */
export const MARKS: Record<DrillFindingKind, string> = {
  gave_up: "QUIT",
  duplicate_effect: "TWICE",
  lost_effect: "LOST",
  early_retry: "EARLY",
  kept_trying: "LOOP",
  hung: "HUNG",
  leaked_secret: "LEAK",
};

export function times(number: number): string {
  return [undefined, "once", "twice"][number] ?? pluralize(number, "time");
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000
    ? `${Math.round(milliseconds)} ms`
    : `${Number((milliseconds / 1000).toFixed(1))} s`;
}
