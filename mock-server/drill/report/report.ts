import { type InspectOptions, inspect, styleText } from "node:util";
import { replayOf } from "../replay.js";
import type { Results } from "../results.js";
import { problemsOf } from "./findings.js";
import { print, USUAL_WIDTH } from "./print.js";
import { gapsOf, hasStruck, untriedIn } from "./summary.js";
import type { DrillReport } from "./types.js";
import type { Paint } from "./words.js";

const plain: Paint = (_, text) => text;
const coloured: Paint = (style, text) => styleText(style, text, { validateStream: false });

export function createReport(results: Results): DrillReport {
  const problems = problemsOf(results);
  const ok = problems.length === 0 && hasStruck(results);
  const text = () => print(results, problems, USUAL_WIDTH, plain);

  function assert(): void {
    if (ok) {
      for (const gap of gapsOf(results)) console.warn(`Drill: ${gap}`);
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
    cases: results.trials.map(({ strikes, outcome, lapses }) => ({
      replay: replayOf(strikes),
      outcome,
      kinds: lapses.map(({ kind }) => kind),
    })),
    untried: untriedIn(results),
  };
  return Object.defineProperties(data, {
    assert: { value: assert },
    toString: { value: text },
    // `console.log` asks for colour only where its stream takes it.
    [inspect.custom]: {
      value: (_: number, { colors }: InspectOptions) =>
        print(results, problems, process.stdout.columns || USUAL_WIDTH, colors ? coloured : plain),
    },
  }) as DrillReport;
}
