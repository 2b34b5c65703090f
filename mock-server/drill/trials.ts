import type { DrillFault } from "./faults/catalog.js";
import type { Baseline } from "./judge/baseline.js";
import { judge, leakFinding } from "./judge/judge.js";
import { type Injection, replayOf } from "./replay.js";
import type { Progress } from "./report/progress.js";
import type { Results, SkipReason, Trial } from "./results.js";
import { type Run, type RunnerContext, runOnce } from "./run/run.js";

/** A fault is skipped after this many hangs: each costs a whole timeout, and more would show nothing new. */
export const MAX_HANGS = 2;
const TIMEOUT_MARGIN = 30_000;

/** Tries cases within the drill's limits, and keeps the results. */
export class Trials {
  readonly results: Results;
  readonly #baseline: Baseline;
  readonly #clean: Run;
  readonly #hangs = new Map<DrillFault, number>();
  #expected = 0;
  #failed = 0;

  constructor(
    private readonly context: RunnerContext,
    { runs, baseline }: { runs: [Run, ...Run[]]; baseline: Baseline },
    private readonly progress: Progress,
  ) {
    this.#baseline = baseline;
    [this.#clean] = runs;
    const findings = this.#clean.leaks.map(leakFinding);
    this.results = {
      agent: context.agent,
      clean: baseline.requests,
      runs: runs.length,
      took: 0,
      trials: [{ injections: [], outcome: findings.length > 0 ? "failed" : "passed", findings }],
      untried: new Map(),
    };
  }

  /** Says how many cases are about to be attempted. */
  expect(cases: number): void {
    this.#expected = Math.min(this.results.runs + cases, this.context.settings.maxRuns);
  }

  /** Whether a limit keeps this case from being tried. If so, it is counted as not tried. */
  skipIfOverLimit(injections: readonly Injection[]): boolean {
    const limit = this.#skipReason(injections);
    if (limit) this.results.untried.set(limit, (this.results.untried.get(limit) ?? 0) + 1);
    return limit !== undefined;
  }

  async attempt(injections: readonly Injection[]): Promise<Trial & { run?: Run }> {
    if (this.skipIfOverLimit(injections))
      return this.#record({ injections, outcome: "not_tried", findings: [] });
    const { context, results } = this;
    this.progress.show(results.runs + 1, this.#expected, this.#failed, replayOf(injections));
    const timeout = context.settings.timeout ?? TIMEOUT_MARGIN + 2 * Math.round(this.#clean.took);
    const run = await runOnce(context, { injections, timeout, baseline: this.#baseline });
    const why = run.ending.how === "cut_off" ? run.ending.why : undefined;
    // The second call sees the interrupt, and records the case as not tried.
    if (why === "interrupted") return this.attempt(injections);

    results.runs++;
    const faulted = run.monitor.requests.filter(({ fault }) => fault);
    if (faulted.length < injections.length)
      return { ...this.#record({ injections, outcome: "did_not_strike", findings: [] }), run };
    const { fault } = injections.at(-1) as Injection;
    if (why === "timeout") this.#hangs.set(fault, (this.#hangs.get(fault) ?? 0) + 1);
    // A leak that also happens in the clean run is reported there, and not again for each fault.
    const leaks = run.leaks.filter(({ place }) => !this.#clean.leaks.some((leak) => leak.place === place));
    const findings = judge({ ...run, leaks }, context.settings.harmless);
    if (findings.length > 0) this.#failed++;
    return {
      ...this.#record({ injections, outcome: findings.length > 0 ? "failed" : "passed", findings }),
      run,
    };
  }

  #skipReason(injections: readonly Injection[]): SkipReason | undefined {
    if (this.context.interrupt?.aborted) return "interrupted";
    if (this.results.runs >= this.context.settings.maxRuns) return "maxRuns";
    return injections.some(({ fault }) => (this.#hangs.get(fault) ?? 0) >= MAX_HANGS) ? "hangs" : undefined;
  }

  #record(trial: Trial): Trial {
    this.results.trials.push(trial);
    return trial;
  }
}
