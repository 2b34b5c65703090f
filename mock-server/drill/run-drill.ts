import type { Agent } from "./agent.js";
import { runBaseline } from "./clean.js";
import { shouldFinish } from "./faults/catalog.js";
import { operationOf, pairs, type RecoveredFault, singles } from "./plan.js";
import type { Injection } from "./replay.js";
import { Progress } from "./report/progress.js";
import type { Results } from "./results.js";
import { Ports } from "./run/ports.js";
import type { Settings } from "./settings.js";
import { Trials } from "./trials.js";

function faultAndOperation(injection: Injection): string {
  return `${injection.fault}@${operationOf(injection)}`;
}

async function tryAll(trials: Trials, { faults, depth }: Settings): Promise<void> {
  const alone = singles(trials.results.clean, faults);
  const recovered: RecoveredFault[] = [];
  const failing = new Set<string>();
  trials.expect(alone.length);
  for (const injection of alone) {
    const { outcome, run } = await trials.attempt([injection]);
    if (outcome === "failed") failing.add(faultAndOperation(injection));
    if (depth === 1 || !run || outcome !== "passed" || !shouldFinish([injection])) continue;
    // Take the later requests from this run, not the clean one, so that retries and renewals get faults too.
    const { requests } = run.monitor;
    recovered.push({ injection, later: requests.slice(requests.findIndex(({ fault }) => fault) + 1) });
  }

  // Skip a pair whose second fault already fails by itself: the single fault is the smaller failing case.
  const isNeeded = ([, second]: [Injection, Injection]) => !failing.has(faultAndOperation(second));
  let needed = 0;
  for (const pair of pairs(recovered, faults)) if (isNeeded(pair)) needed++;
  trials.expect(needed);
  for (const pair of pairs(recovered, faults)) {
    if (isNeeded(pair) && !trials.skipIfOverLimit(pair)) await trials.attempt(pair);
  }
}

/** Runs a whole drill. If `interrupt` aborts, it returns the results so far. */
export async function runDrill(agent: Agent, settings: Settings, interrupt?: AbortSignal): Promise<Results> {
  const start = performance.now();
  const context = { agent, settings, interrupt, ports: new Ports() };
  const progress = new Progress(process.stderr);
  try {
    const clean = await runBaseline(context);
    const trials = new Trials(context, clean, progress);
    const { only } = settings;
    if (!only) await tryAll(trials, settings);
    else trials.results.replayed = only.length > 0 ? (await trials.attempt(only)).run : clean.runs[0];
    return { ...trials.results, took: performance.now() - start };
  } finally {
    progress.end();
    await context.ports.closeAll();
  }
}
