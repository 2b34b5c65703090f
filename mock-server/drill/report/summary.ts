import { amount, figure } from "../../../src/terminal/figures.js";
import { replayOf } from "../replay.js";
import type { Limit, Results, Trial } from "../results.js";
import { succeeded } from "../run/sent.js";
import { MOST_HANGS } from "../trials.js";
import { times } from "./words.js";

function countOf({ trials }: Results, outcome: Trial["outcome"]): number {
  return trials.filter((trial) => trial.outcome === outcome && trial.strikes.length > 0).length;
}

export function untriedIn({ untried }: Results): number {
  return [...untried.values()].reduce((sum, cases) => sum + cases, 0);
}

/** Whether any case was judged. A drill with none has shown nothing. */
export function hasStruck(results: Results): boolean {
  return (
    results.replayed?.strikes.length === 0 || countOf(results, "passed") + countOf(results, "failed") > 0
  );
}

/** An agent may mean to be refused, so this is no finding. But a forgotten scope or route must not pass unsaid. */
function neverAllowed({ clean }: Results): string[] {
  const allowed = new Set(clean.filter(succeeded).map(({ operation }) => operation));
  const refused = clean.filter(({ operation, status }) => status !== undefined && !allowed.has(operation));
  return Array.from(
    new Map(refused.map(({ operation, status }) => [operation, status])),
    ([operation, status]) =>
      `${operation} got ${status} even in the clean run, so its success was not drilled. Check its route, and the credential's scopes and credits.`,
  );
}

/** What was left unjudged, and why. */
export function gapsOf(results: Results): string[] {
  const { agent, untried, replayed } = results;
  if (replayed) {
    const missed = `${replayOf(replayed.strikes)} did not strike: there was no such request, or the fault does not apply to it.`;
    return hasStruck(results) ? [] : [missed];
  }
  const reasons: Record<Limit, string> = {
    maxRuns: `the limit on runs was reached. Raise ${agent.kind === "program" ? "--max-runs" : "maxRuns"}`,
    hangs: `a fault is left out once it has hung the agent ${times(MOST_HANGS)}`,
    interrupted: "the drill was interrupted",
  };
  const gaps = Array.from(
    untried,
    ([limit, cases]) => `${amount(cases, "case")} not tried (?): ${reasons[limit]}.`,
  );
  gaps.push(...neverAllowed(results));
  const missed = countOf(results, "did_not_strike");
  if (missed > 0)
    gaps.push(
      `${amount(missed, "case")} did not strike (miss): the request did not come, or the fault made no difference to it.`,
    );
  return gaps.length > 0 || hasStruck(results)
    ? gaps
    : ["None of the chosen faults applies to any of the agent's requests."];
}

export function verdictOf(results: Results, problems: number): string {
  if (problems === 0 && !hasStruck(results)) return "✗ No fault struck, so nothing was tested.";
  const verdict = problems > 0 ? `✗ ${amount(problems, "problem")}` : "✓ No findings";
  if (results.replayed) return `${verdict}.`;

  const judged = results.trials.filter(
    ({ strikes, outcome }) => strikes.length > 0 && (outcome === "passed" || outcome === "failed"),
  );
  const failed = countOf(results, "failed");
  const pairs = judged.filter(({ strikes }) => strikes.length > 1).length;
  const unjudged = untriedIn(results) + countOf(results, "did_not_strike");
  return [
    problems > 0 && failed === 0 ? `${verdict} with no fault, and no other` : verdict,
    ` in ${failed > 0 ? `${figure(failed)} of ` : ""}${amount(judged.length, "case")}`,
    pairs > 0 ? ` (${amount(pairs, "pair")})` : "",
    unjudged > 0 ? `, with ${figure(unjudged)} more unjudged.` : ".",
  ].join("");
}
