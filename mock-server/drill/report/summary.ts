import { formatNumber, pluralize } from "../../../src/terminal/format-number.js";
import { replayOf } from "../replay.js";
import type { Results, SkipReason, Trial } from "../results.js";
import { succeeded } from "../run/recorded-request.js";
import { MAX_HANGS } from "../trials.js";
import { times } from "./format.js";

function countOf({ trials }: Results, outcome: Trial["outcome"]): number {
  return trials.filter((trial) => trial.outcome === outcome && trial.injections.length > 0).length;
}

export function untriedIn({ untried }: Results): number {
  return [...untried.values()].reduce((sum, cases) => sum + cases, 0);
}

/** Whether any case passed or failed. A drill with no such case has tested nothing. */
export function hasJudgedCase(results: Results): boolean {
  return (
    results.replayed?.injections.length === 0 || countOf(results, "passed") + countOf(results, "failed") > 0
  );
}

/**
 * Warns of operations that failed even in the clean run. That may be intended, so it is not a finding, but it
 * often means a forgotten scope or route.
 */
function neverAllowed({ clean }: Results): string[] {
  const allowed = new Set(clean.filter(succeeded).map(({ operation }) => operation));
  const refused = clean.filter(({ operation, status }) => status !== undefined && !allowed.has(operation));
  return Array.from(
    new Map(refused.map(({ operation, status }) => [operation, status])),
    ([operation, status]) =>
      `${operation} got ${status} even in the clean run, so its success was not drilled. Check its route, and the credential's scopes and credits.`,
  );
}

/** Says which cases were not tested, and why. */
export function warningsOf(results: Results): string[] {
  const { agent, untried, replayed } = results;
  if (replayed) {
    const missed = `${replayOf(replayed.injections)} did not strike: there was no such request, or the fault does not apply to it.`;
    return hasJudgedCase(results) ? [] : [missed];
  }
  const reasons: Record<SkipReason, string> = {
    maxRuns: `the limit on runs was reached. Raise ${agent.kind === "program" ? "--max-runs" : "maxRuns"}`,
    hangs: `a fault is left out once it has hung the agent ${times(MAX_HANGS)}`,
    interrupted: "the drill was interrupted",
  };
  const warnings = Array.from(
    untried,
    ([limit, cases]) => `${pluralize(cases, "case")} not tried (?): ${reasons[limit]}.`,
  );
  warnings.push(...neverAllowed(results));
  const missed = countOf(results, "did_not_strike");
  if (missed > 0)
    warnings.push(
      `${pluralize(missed, "case")} did not strike (miss): the request did not come, or the fault made no difference to it.`,
    );
  return warnings.length > 0 || hasJudgedCase(results)
    ? warnings
    : ["None of the chosen faults applies to any of the agent's requests."];
}

export function verdictOf(results: Results, problems: number): string {
  if (problems === 0 && !hasJudgedCase(results)) return "✗ No fault struck, so nothing was tested.";
  const verdict = problems > 0 ? `✗ ${pluralize(problems, "problem")}` : "✓ No findings";
  if (results.replayed) return `${verdict}.`;

  const judged = results.trials.filter(
    ({ injections, outcome }) => injections.length > 0 && (outcome === "passed" || outcome === "failed"),
  );
  const failed = countOf(results, "failed");
  const pairs = judged.filter(({ injections }) => injections.length > 1).length;
  const unjudged = untriedIn(results) + countOf(results, "did_not_strike");
  return [
    problems > 0 && failed === 0 ? `${verdict} with no fault, and no other` : verdict,
    ` in ${failed > 0 ? `${formatNumber(failed)} of ` : ""}${pluralize(judged.length, "case")}`,
    pairs > 0 ? ` (${pluralize(pairs, "pair")})` : "",
    unjudged > 0 ? `, with ${formatNumber(unjudged)} more unjudged.` : ".",
  ].join("");
}
