import type { Agent } from "./agent.js";
import { runCleanly } from "./clean.js";
import { shouldFinish } from "./faults/catalog.js";
import { type Opening, operationOf, pairs, singles } from "./plan.js";
import type { Strike } from "./replay.js";
import { Progress } from "./report/progress.js";
import type { Results } from "./results.js";
import { Doors } from "./run/doors.js";
import type { Settings } from "./settings.js";
import { Trials } from "./trials.js";

function spotOf(strike: Strike): string {
  return `${strike.fault}@${operationOf(strike)}`;
}

async function tryAll(trials: Trials, { faults, depth }: Settings): Promise<void> {
  const alone = singles(trials.results.clean, faults);
  const openings: Opening[] = [];
  const failing = new Set<string>();
  trials.expect(alone.length);
  for (const strike of alone) {
    const { outcome, run } = await trials.attempt([strike]);
    if (outcome === "failed") failing.add(spotOf(strike));
    if (depth === 1 || !run || outcome !== "passed" || !shouldFinish([strike])) continue;
    // From this run and not the clean one, so that the retry and the renewal get their faults too.
    const { requests } = run.watch;
    openings.push({ strike, later: requests.slice(requests.findIndex(({ fault }) => fault) + 1) });
  }

  // A pair with a fault that fails alone would not be the smallest set.
  const isNeeded = ([, second]: [Strike, Strike]) => !failing.has(spotOf(second));
  let needed = 0;
  for (const pair of pairs(openings, faults)) if (isNeeded(pair)) needed++;
  trials.expect(needed);
  for (const pair of pairs(openings, faults)) {
    if (isNeeded(pair) && !trials.leavesOut(pair)) await trials.attempt(pair);
  }
}

/** A whole drill. After `interrupt`, it ends with what it has. */
export async function conduct(agent: Agent, settings: Settings, interrupt?: AbortSignal): Promise<Results> {
  const start = performance.now();
  const course = { agent, settings, interrupt, doors: new Doors() };
  const progress = new Progress(process.stderr);
  try {
    const clean = await runCleanly(course);
    const trials = new Trials(course, clean, progress);
    const { only } = settings;
    if (!only) await tryAll(trials, settings);
    else trials.results.replayed = only.length > 0 ? (await trials.attempt(only)).run : clean.runs[0];
    return { ...trials.results, took: performance.now() - start };
  } finally {
    progress.end();
    await course.doors.closeAll();
  }
}
