import { formatNumber } from "../../../src/terminal/format-number.js";
import { shouldFinish } from "../faults/catalog.js";
import { duration, times } from "../report/format.js";
import type { DrillFindingKind } from "../report/types.js";
import type { RecordedRequest } from "../run/recorded-request.js";
import type { Run } from "../run/run.js";
import type { Leak } from "../run/secrets.js";
import type { Cause } from "./advice.js";
import { whyItGaveUp, whyItRepeated } from "./causes.js";
import { hasDuplicate, hasLoss, type Tally, tallies } from "./effects.js";
import { MAX_REPEATS, MAX_REQUESTS } from "./monitor.js";

/** One thing that went wrong in one run. */
export interface RunFinding {
  kind: DrillFindingKind;
  cause: Cause;
  /** Completes the sentence "the agent…". */
  action: string;
  /** For a leak in a URL. */
  request?: string;
}

export function leakFinding({ place, what, request }: Leak): RunFinding {
  const actions = {
    url: `put ${what} in the URL of ${request}`,
    error: `threw an error with ${what} in it`,
    output: `printed ${what}`,
  };
  return { kind: "leaked_secret", cause: place, action: actions[place], request };
}

function retryFindings({ monitor: { earlyRetry, keptTrying } }: Run): RunFinding[] {
  const findings: RunFinding[] = [];
  if (earlyRetry) {
    const action = `sent ${earlyRetry.refused.operation} again after ${duration(earlyRetry.waited)}, though Retry-After said 1 s`;
    findings.push({ kind: "early_retry", cause: "no_wait", action });
  }
  if (keptTrying) {
    const action = `repeated ${keptTrying.operation} over ${MAX_REPEATS} times after a ${keptTrying.status}, and was cut off`;
    findings.push({ kind: "kept_trying", cause: "hammering", action });
  }
  return findings;
}

function hangFindings({ ending, timeout, monitor }: Run): RunFinding[] {
  if (ending.how !== "cut_off" || ending.why === "kept_trying") return [];
  const after = ending.why === "flood" ? `${formatNumber(MAX_REQUESTS)} requests` : duration(timeout);
  const { name, status, isLost } = monitor.requests.at(-1) as RecordedRequest;
  const last = `Its last request was ${name}, which got ${status && !isLost ? `a ${status}` : "no answer"}`;
  return [{ kind: "hung", cause: "stuck", action: `was still running after ${after}. ${last}` }];
}

function duplicateFinding(tally: Tally): RunFinding {
  const { operation, actual, expected } = tally;
  const { cause, action } = whyItRepeated(tally);
  const effect =
    actual.length > expected.length
      ? `${operation} took effect ${times(actual.length)} instead of ${expected.length === 1 ? "once" : expected.length}`
      : `one ${operation} took effect twice`;
  return { kind: "duplicate_effect", cause, action: `${action}, so ${effect}` };
}

function lossFinding({ operation, actual, expected }: Tally): RunFinding {
  const effect =
    actual.length > 0 && actual.length < expected.length
      ? `${operation} took effect ${times(actual.length)} instead of ${expected.length}`
      : `${actual.length > 0 ? "one " : ""}${operation} never took effect`;
  return { kind: "lost_effect", cause: "swallowed", action: `ended as if all was well, but ${effect}` };
}

function outcomeFindings(run: Run, harmless: ReadonlySet<string>): RunFinding[] {
  const { ending, monitor, baseline } = run;
  const all = tallies(monitor.requests, baseline?.requests ?? [], harmless);
  const findings = all.filter(hasDuplicate).slice(0, 1).map(duplicateFinding);
  // An agent that retried too early has wasted its attempts, so its giving up is not a separate finding.
  if (ending.how === "cut_off" || monitor.earlyRetry) return findings;
  if (ending.how !== "threw") findings.push(...all.filter(hasLoss).slice(0, 1).map(lossFinding));
  if (ending.how === "returned") return findings;
  return [...findings, { kind: "gave_up", cause: whyItGaveUp(run), action: ending.summary }];
}

/** What went wrong in a run whose faults all took effect, the most informative finding first. */
export function judge(run: Run, harmless: ReadonlySet<string>): RunFinding[] {
  return [
    ...retryFindings(run),
    ...hangFindings(run),
    ...(shouldFinish(run.injections) ? outcomeFindings(run, harmless) : []),
    ...run.leaks.map(leakFinding),
  ];
}
