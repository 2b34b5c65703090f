import { CATALOG } from "../faults/catalog.js";
import { adviceFor } from "../judge/advice.js";
import { replayOf } from "../replay.js";
import type { Results, Trial } from "../results.js";
import type { DrillFinding } from "./types.js";

/** The findings that one change to the agent would mend. The first speaks for them all. */
export interface Problem {
  story: string;
  advice: string;
  findings: [DrillFinding, ...DrillFinding[]];
}

export function storyOf({ strikes }: Trial, deed: string, { agent }: Results): string {
  const faults = strikes.map(({ fault, request }) => CATALOG[fault].story(request)).join(" and then ");
  return `${faults ? `When ${faults}` : "With no fault at all"}, the ${agent.kind === "program" ? "program" : "agent"} ${deed}.`;
}

export function problemsOf(results: Results): Problem[] {
  const problems = new Map<string, Problem>();
  for (const trial of results.trials) {
    const { strikes } = trial;
    const last = strikes.at(-1);
    for (const { kind, cause, deed, request } of trial.lapses) {
      const [story, advice] = [storyOf(trial, deed, results), adviceFor(cause, results.agent)];
      const finding: DrillFinding = {
        kind,
        fault: last?.fault ?? null,
        request: last?.request ?? request ?? null,
        message: `${story} ${advice}`,
        replay: replayOf(strikes),
        count: 1,
      };
      const problem = problems.get(`${kind} ${cause}`);
      const known = problem?.findings.find(({ fault }) => fault === finding.fault);
      if (known) known.count++;
      else if (problem) problem.findings.push(finding);
      else problems.set(`${kind} ${cause}`, { story, advice, findings: [finding] });
    }
  }
  return [...problems.values()];
}
