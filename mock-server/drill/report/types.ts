import type { DrillFault } from "../faults/catalog.js";

/** How a run went wrong. */
export type DrillFindingKind =
  "gave_up" | "duplicate_effect" | "lost_effect" | "early_retry" | "kept_trying" | "hung" | "leaked_secret";

/** One cause of failure under one fault. The same failure at several requests is one finding. */
export interface DrillFinding {
  /** How it went wrong. */
  kind: DrillFindingKind;
  /** The fault, or the second fault of a pair. Null if it happened with no fault. */
  fault: DrillFault | null;
  /** The first request at which it happened, as in `createDataset#1`. Null if no request was involved. */
  request: string | null;
  /** What happened, and the usual fix. */
  message: string;
  /** Give this as `only` to run that case again. */
  replay: string;
  /** The number of runs in which it happened. */
  count: number;
}

/** The clean run, one fault at one request, or a pair of those. */
export interface DrillCase {
  /** Give this as `only` to run it again. */
  replay: string;
  /** `did_not_strike` means that the request did not come, or that the fault made no difference to it. */
  outcome: "passed" | "failed" | "not_tried" | "did_not_strike";
  /** How it failed. */
  kinds: DrillFindingKind[];
}

/** What a drill found. `console.log` prints it with its grid, and `JSON.stringify` gives its data. It holds no secret. */
export interface DrillReport {
  /** Whether there is no finding, and at least one fault took effect. */
  ok: boolean;
  /** How often the agent was run, the clean runs included. */
  runs: number;
  /** What went wrong. */
  findings: DrillFinding[];
  /** The clean run, each fault at each request that it applies to, and the pairs that were tried. */
  cases: DrillCase[];
  /** How many cases a limit left out. */
  untried: number;
  /** Throws an error with the printed report, unless `ok`. If it passes with untested cases, it warns. */
  assert(): void;
  /** The grid and the findings, with no colour. */
  toString(): string;
}
