import type { Agent } from "./agent.js";
import type { RunFinding } from "./judge/judge.js";
import type { Injection } from "./replay.js";
import type { DrillCase } from "./report/types.js";
import type { RecordedRequest } from "./run/recorded-request.js";
import type { Run } from "./run/run.js";

export interface Trial {
  /** Empty for the clean run. */
  injections: readonly Injection[];
  outcome: DrillCase["outcome"];
  findings: readonly RunFinding[];
}

/** Why cases were left out. */
export type SkipReason = "maxRuns" | "hangs" | "interrupted";

/** All that a report is made from. */
export interface Results {
  agent: Agent;
  clean: readonly RecordedRequest[];
  runs: number;
  /** In real milliseconds. */
  took: number;
  /** The clean run, every single fault, and the pairs that were tried. */
  trials: Trial[];
  /** How many cases each limit left out, pairs included. */
  untried: Map<SkipReason, number>;
  /** The run of `only`. */
  replayed?: Run;
}
