import { wrapAnsi } from "fast-wrap-ansi";
import { pluralize } from "../../../src/terminal/format-number.js";
import type { Results } from "../results.js";
import type { Problem } from "./findings.js";
import { duration, MARKS, type Paint } from "./format.js";
import { grid } from "./grid.js";
import { hasJudgedCase, verdictOf, warningsOf } from "./summary.js";
import { timeline } from "./timeline.js";

/** The whole grid fits in this. */
export const DEFAULT_WIDTH = 110;
const MAX_PROSE_WIDTH = 100;
const INDENT = " ".repeat(7);

function wrap(text: string, width: number, indent = ""): string[] {
  const lines = wrapAnsi(text, Math.max(30, Math.min(width, MAX_PROSE_WIDTH) - indent.length)).split("\n");
  return lines.map((line) => indent + line);
}

function describe(
  { description, advice, findings }: Problem,
  { agent }: Results,
  width: number,
  paint: Paint,
): string[] {
  const [{ kind, replay }] = findings;
  const cases = findings.reduce((sum, { count }) => sum + count, 0);
  const faults = findings.map(({ fault }) => fault).join(", ");
  const title = `${paint("bold", kind)}${cases > 1 ? paint("dim", ` in ${pluralize(cases, "case")}: ${faults}`) : ""}`;
  const [heading = "", ...rest] = wrap(title, width, INDENT);
  return [
    paint("red", MARKS[kind]) + heading.slice(MARKS[kind].length),
    ...rest,
    ...wrap(description, width, INDENT),
    ...wrap(`${paint("dim", "Mend:")} ${advice}`, width, INDENT),
    // Never wrapped, so that it can be copied.
    `${INDENT}${paint("dim", "Replay:")} ${agent.replayLine(replay)}`,
  ];
}

export function print(results: Results, problems: readonly Problem[], width: number, paint: Paint): string {
  const { clean, runs, took, replayed } = results;
  const isOk = problems.length === 0 && hasJudgedCase(results);
  const blocks = [
    [
      `${paint("bold", "Drill")} of ${pluralize(clean.length, "request")}: ${pluralize(runs, "run")} in ${duration(took)}`,
    ],
    replayed ? timeline(replayed, paint) : grid(results, width, paint),
    ...problems.map((problem) => describe(problem, results, width, paint)),
    [
      ...warningsOf(results).flatMap((warning) => wrap(paint("yellow", warning), width)),
      paint(isOk ? "green" : "red", verdictOf(results, problems.length)),
    ],
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
