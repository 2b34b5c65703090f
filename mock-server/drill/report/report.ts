import { type InspectOptions, inspect, styleText } from "node:util";
import { replayOf } from "../replay.js";
import type { Results } from "../results.js";
import { problemsOf } from "./findings.js";
import type { Paint } from "./format.js";
import { DEFAULT_WIDTH, print } from "./print.js";
import { hasJudgedCase, untriedIn, warningsOf } from "./summary.js";
import type { DrillReport } from "./types.js";

const plain: Paint = (_, text) => text;
const coloured: Paint = (style, text) => styleText(style, text, { validateStream: false });

export function createReport(results: Results): DrillReport {
  const problems = problemsOf(results);
  const ok = problems.length === 0 && hasJudgedCase(results);
  const text = () => print(results, problems, DEFAULT_WIDTH, plain);

  function assert(): void {
    if (ok) {
      for (const warning of warningsOf(results)) console.warn(`Drill: ${warning}`);
      return;
    }
    const error = new Error(`The drill failed.\n\n${text()}\n`);
    Error.captureStackTrace(error, assert);
    throw error;
  }

  const data = {
    ok,
    runs: results.runs,
    findings: problems.flatMap(({ findings }) => findings),
    cases: results.trials.map(({ injections, outcome, findings }) => ({
      replay: replayOf(injections),
      outcome,
      kinds: findings.map(({ kind }) => kind),
    })),
    untried: untriedIn(results),
  };
  return Object.defineProperties(data, {
    assert: { value: assert },
    toString: { value: text },
    // `console.log` sets `colors` only if its stream supports colour.
    [inspect.custom]: {
      value: (_: number, { colors }: InspectOptions) =>
        print(results, problems, process.stdout.columns || DEFAULT_WIDTH, colors ? coloured : plain),
    },
  }) as DrillReport;
}
