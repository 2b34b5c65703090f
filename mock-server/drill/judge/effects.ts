import { type Sent, succeeded } from "../run/sent.js";
import { countBy } from "./baseline.js";

/** An operation's writes that took effect, in a run and in the clean one. */
export interface Tally {
  operation: string;
  made: Sent[];
  meant: Sent[];
}

function effectsOf(requests: readonly Sent[]): Sent[] {
  return requests.filter(
    (sent) => (sent.nature === "add" || sent.nature === "set") && succeeded(sent) && !sent.isReplay,
  );
}

export function tallies(
  requests: readonly Sent[],
  clean: readonly Sent[],
  harmless: ReadonlySet<string>,
): Tally[] {
  const [allMade, allMeant] = [effectsOf(requests), effectsOf(clean)];
  const operations = new Set(allMeant.map(({ operation }) => operation));
  return [...operations]
    .filter((operation) => !harmless.has(operation))
    .map((operation) => ({
      operation,
      made: allMade.filter((sent) => sent.operation === operation),
      meant: allMeant.filter((sent) => sent.operation === operation),
    }));
}

/** How often each write took effect, if each can be recognised from one run to the next. */
function oneByOne({ made, meant }: Tally): number[] | undefined {
  const counts = new Map(meant.map(({ fingerprint }) => [fingerprint, 0]));
  if (counts.size < meant.length || made.some(({ fingerprint }) => !counts.has(fingerprint)))
    return undefined;
  for (const [fingerprint, count] of countBy(made, (sent) => sent.fingerprint))
    counts.set(fingerprint, count);
  return [...counts.values()];
}

export function hasDuplicate(tally: Tally): boolean {
  const { made, meant } = tally;
  if (meant[0]?.nature !== "add") return false;
  const counts = oneByOne(tally);
  if (counts) return counts.some((count) => count > 1);
  if (made.length <= meant.length) return false;
  // Each of the clean run's writes and something else besides, such as a note of the retry, is no duplicate.
  const madeCounts = countBy(made, ({ fingerprint }) => fingerprint);
  const meantCounts = countBy(meant, ({ fingerprint }) => fingerprint);
  const isAllThere = [...meantCounts].every(([fingerprint, count]) => madeCounts.get(fingerprint) === count);
  return !isAllThere || made.some(({ isLost }) => isLost);
}

export function hasLoss(tally: Tally): boolean {
  return oneByOne(tally)?.includes(0) ?? tally.made.length < tally.meant.length;
}
