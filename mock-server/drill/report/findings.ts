import { CATALOG } from "../faults/catalog.js";
import { adviceFor } from "../judge/advice.js";
import { replayOf } from "../replay.js";
import type { Results, Trial } from "../results.js";
import type { DrillFinding } from "./types.js";

/** The findings that one change to the agent would fix. The report describes the first of them. */
export interface Problem {
  description: string;
  advice: string;
  findings: [DrillFinding, ...DrillFinding[]];
}

export function describeFinding({ injections }: Trial, action: string, { agent }: Results): string {
  const faults = injections.map(({ fault, request }) => CATALOG[fault].describe(request)).join(" and then ");
  return `${faults ? `When ${faults}` : "With no fault at all"}, the ${agent.kind === "program" ? "program" : "agent"} ${action}.`;
}

export function problemsOf(results: Results): Problem[] {
  const problems = new Map<string, Problem>();
  for (const trial of results.trials) {
    const { injections } = trial;
    const last = injections.at(-1);
    for (const { kind, cause, action, request } of trial.findings) {
      const description = describeFinding(trial, action, results);
      const advice = adviceFor(cause, results.agent);
      const finding: DrillFinding = {
        kind,
        fault: last?.fault ?? null,
        request: last?.request ?? request ?? null,
        message: `${description} ${advice}`,
        replay: replayOf(injections),
        count: 1,
      };
      const problem = problems.get(`${kind} ${cause}`);
      const known = problem?.findings.find(({ fault }) => fault === finding.fault);
      if (known) known.count++;
      else if (problem) problem.findings.push(finding);
      else problems.set(`${kind} ${cause}`, { description, advice, findings: [finding] });
    }
  }
  return [...problems.values()];
}
