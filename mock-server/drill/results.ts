import type { Agent } from "./agent.js";
import type { Lapse } from "./judge/judge.js";
import type { Strike } from "./replay.js";
import type { DrillCase } from "./report/types.js";
import type { Run } from "./run/run.js";
import type { Sent } from "./run/sent.js";

export interface Trial {
  /** None for the clean run. */
  strikes: readonly Strike[];
  outcome: DrillCase["outcome"];
  lapses: readonly Lapse[];
}

/** Why cases were left out. */
export type Limit = "maxRuns" | "hangs" | "interrupted";

/** All that a report is made from. */
export interface Results {
  agent: Agent;
  clean: readonly Sent[];
  runs: number;
  /** In real milliseconds. */
  took: number;
  /** The clean run, every single fault, and the pairs that were tried. */
  trials: Trial[];
  /** How many cases each limit left out, pairs included. */
  untried: Map<Limit, number>;
  /** The run of `only`. */
  replayed?: Run;
}
