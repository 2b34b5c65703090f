import { figure } from "../../../src/terminal/figures.js";
import { shouldFinish } from "../faults/catalog.js";
import type { DrillFindingKind } from "../report/types.js";
import { duration, times } from "../report/words.js";
import type { Run } from "../run/run.js";
import type { Leak } from "../run/secrets.js";
import type { Sent } from "../run/sent.js";
import type { Cause } from "./advice.js";
import { whyItGaveUp, whyItRepeated } from "./causes.js";
import { hasDuplicate, hasLoss, type Tally, tallies } from "./effects.js";
import { MOST_REPEATS, MOST_REQUESTS } from "./watch.js";

/** One thing that went wrong in one run. */
export interface Lapse {
  kind: DrillFindingKind;
  cause: Cause;
  /** Continues "the agent…". */
  deed: string;
  /** For a leak in a URL. */
  request?: string;
}

export function leakLapse({ place, what, request }: Leak): Lapse {
  const deeds = {
    url: `put ${what} in the URL of ${request}`,
    error: `threw an error with ${what} in it`,
    output: `printed ${what}`,
  };
  return { kind: "leaked_secret", cause: place, deed: deeds[place], request };
}

function repeatLapses({ watch: { earlyRetry, keptTrying } }: Run): Lapse[] {
  const lapses: Lapse[] = [];
  if (earlyRetry) {
    const deed = `sent ${earlyRetry.refused.operation} again after ${duration(earlyRetry.waited)}, though Retry-After said 1 s`;
    lapses.push({ kind: "early_retry", cause: "no_wait", deed });
  }
  if (keptTrying) {
    const deed = `repeated ${keptTrying.operation} over ${MOST_REPEATS} times after a ${keptTrying.status}, and was cut off`;
    lapses.push({ kind: "kept_trying", cause: "hammering", deed });
  }
  return lapses;
}

function hangLapses({ ending, timeout, watch }: Run): Lapse[] {
  if (ending.how !== "cut_off" || ending.why === "kept_trying") return [];
  const after = ending.why === "flood" ? `${figure(MOST_REQUESTS)} requests` : duration(timeout);
  const { name, status, isLost } = watch.requests.at(-1) as Sent;
  const last = `Its last request was ${name}, which got ${status && !isLost ? `a ${status}` : "no answer"}`;
  return [{ kind: "hung", cause: "stuck", deed: `was still running after ${after}. ${last}` }];
}

function duplicateLapse(tally: Tally): Lapse {
  const { operation, made, meant } = tally;
  const { cause, deed } = whyItRepeated(tally);
  const effect =
    made.length > meant.length
      ? `${operation} took effect ${times(made.length)} instead of ${meant.length === 1 ? "once" : meant.length}`
      : `one ${operation} took effect twice`;
  return { kind: "duplicate_effect", cause, deed: `${deed}, so ${effect}` };
}

function lossLapse({ operation, made, meant }: Tally): Lapse {
  const effect =
    made.length > 0 && made.length < meant.length
      ? `${operation} took effect ${times(made.length)} instead of ${meant.length}`
      : `${made.length > 0 ? "one " : ""}${operation} never took effect`;
  return { kind: "lost_effect", cause: "swallowed", deed: `ended as if all was well, but ${effect}` };
}

function outcomeLapses(run: Run, harmless: ReadonlySet<string>): Lapse[] {
  const { ending, watch, baseline } = run;
  const all = tallies(watch.requests, baseline?.requests ?? [], harmless);
  const lapses = all.filter(hasDuplicate).slice(0, 1).map(duplicateLapse);
  // An agent that did not wait has used up its attempts, which is the same fault again.
  if (ending.how === "cut_off" || watch.earlyRetry) return lapses;
  if (ending.how !== "threw") lapses.push(...all.filter(hasLoss).slice(0, 1).map(lossLapse));
  if (ending.how === "returned") return lapses;
  return [...lapses, { kind: "gave_up", cause: whyItGaveUp(run), deed: ending.summary }];
}

/** What went wrong in a run that its faults struck, the most telling first. */
export function judge(run: Run, harmless: ReadonlySet<string>): Lapse[] {
  return [
    ...repeatLapses(run),
    ...hangLapses(run),
    ...(shouldFinish(run.strikes) ? outcomeLapses(run, harmless) : []),
    ...run.leaks.map(leakLapse),
  ];
}
