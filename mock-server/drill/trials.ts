import type { DrillFault } from "./faults/catalog.js";
import type { Baseline } from "./judge/baseline.js";
import { judge, leakLapse } from "./judge/judge.js";
import { replayOf, type Strike } from "./replay.js";
import type { Progress } from "./report/progress.js";
import type { Limit, Results, Trial } from "./results.js";
import { type Course, type Run, runOnce } from "./run/run.js";

/** Each costs a whole timeout, and more of them would say nothing new. */
export const MOST_HANGS = 2;
const SPARE_TIME = 30_000;

/** Tries cases within the drill's limits, and keeps the results. */
export class Trials {
  readonly results: Results;
  readonly #baseline: Baseline;
  readonly #clean: Run;
  readonly #hangs = new Map<DrillFault, number>();
  #expected = 0;
  #failed = 0;

  constructor(
    private readonly course: Course,
    { runs, baseline }: { runs: [Run, ...Run[]]; baseline: Baseline },
    private readonly progress: Progress,
  ) {
    this.#baseline = baseline;
    [this.#clean] = runs;
    const lapses = this.#clean.leaks.map(leakLapse);
    this.results = {
      agent: course.agent,
      clean: baseline.requests,
      runs: runs.length,
      took: 0,
      trials: [{ strikes: [], outcome: lapses.length > 0 ? "failed" : "passed", lapses }],
      untried: new Map(),
    };
  }

  /** Says how many cases are about to be attempted. */
  expect(cases: number): void {
    this.#expected = Math.min(this.results.runs + cases, this.course.settings.maxRuns);
  }

  /** Whether a limit keeps this case from being tried. If so, it is counted as not tried. */
  leavesOut(strikes: readonly Strike[]): boolean {
    const limit = this.#limitOn(strikes);
    if (limit) this.results.untried.set(limit, (this.results.untried.get(limit) ?? 0) + 1);
    return limit !== undefined;
  }

  async attempt(strikes: readonly Strike[]): Promise<Trial & { run?: Run }> {
    if (this.leavesOut(strikes)) return this.#keep({ strikes, outcome: "not_tried", lapses: [] });
    const { course, results } = this;
    this.progress.show(results.runs + 1, this.#expected, this.#failed, replayOf(strikes));
    const timeout = course.settings.timeout ?? SPARE_TIME + 2 * Math.round(this.#clean.took);
    const run = await runOnce(course, { strikes, timeout, baseline: this.#baseline });
    const why = run.ending.how === "cut_off" ? run.ending.why : undefined;
    // Now a limit holds, so it is counted as not tried.
    if (why === "interrupted") return this.attempt(strikes);

    results.runs++;
    const struck = run.watch.requests.filter(({ fault }) => fault);
    if (struck.length < strikes.length)
      return { ...this.#keep({ strikes, outcome: "did_not_strike", lapses: [] }), run };
    const { fault } = strikes.at(-1) as Strike;
    if (why === "timeout") this.#hangs.set(fault, (this.#hangs.get(fault) ?? 0) + 1);
    // What leaks with no fault at all has been said once.
    const leaks = run.leaks.filter(({ place }) => !this.#clean.leaks.some((leak) => leak.place === place));
    const lapses = judge({ ...run, leaks }, course.settings.harmless);
    if (lapses.length > 0) this.#failed++;
    return { ...this.#keep({ strikes, outcome: lapses.length > 0 ? "failed" : "passed", lapses }), run };
  }

  #limitOn(strikes: readonly Strike[]): Limit | undefined {
    if (this.course.interrupt?.aborted) return "interrupted";
    if (this.results.runs >= this.course.settings.maxRuns) return "maxRuns";
    return strikes.some(({ fault }) => (this.#hangs.get(fault) ?? 0) >= MOST_HANGS) ? "hangs" : undefined;
  }

  #keep(trial: Trial): Trial {
    this.results.trials.push(trial);
    return trial;
  }
}
