import { type RecordedRequest, succeeded } from "../run/recorded-request.js";
import { countBy } from "./baseline.js";

/** An operation's writes that took effect in this run (`actual`) and in the clean run (`expected`). */
export interface Tally {
  operation: string;
  actual: RecordedRequest[];
  expected: RecordedRequest[];
}

function effectsOf(requests: readonly RecordedRequest[]): RecordedRequest[] {
  return requests.filter(
    (recorded) =>
      (recorded.effect === "add" || recorded.effect === "set") && succeeded(recorded) && !recorded.isReplay,
  );
}

export function tallies(
  requests: readonly RecordedRequest[],
  clean: readonly RecordedRequest[],
  harmless: ReadonlySet<string>,
): Tally[] {
  const [allActual, allExpected] = [effectsOf(requests), effectsOf(clean)];
  const operations = new Set(allExpected.map(({ operation }) => operation));
  return [...operations]
    .filter((operation) => !harmless.has(operation))
    .map((operation) => ({
      operation,
      actual: allActual.filter((recorded) => recorded.operation === operation),
      expected: allExpected.filter((recorded) => recorded.operation === operation),
    }));
}

/** How often each expected write took effect. Undefined if fingerprints cannot match the writes up. */
function countsPerWrite({ actual, expected }: Tally): number[] | undefined {
  const counts = new Map(expected.map(({ fingerprint }) => [fingerprint, 0]));
  if (counts.size < expected.length || actual.some(({ fingerprint }) => !counts.has(fingerprint)))
    return undefined;
  for (const [fingerprint, count] of countBy(actual, (recorded) => recorded.fingerprint))
    counts.set(fingerprint, count);
  return [...counts.values()];
}

export function hasDuplicate(tally: Tally): boolean {
  const { actual, expected } = tally;
  if (expected[0]?.effect !== "add") return false;
  const counts = countsPerWrite(tally);
  if (counts) return counts.some((count) => count > 1);
  if (actual.length <= expected.length) return false;
  // It is no duplicate if every expected write happened once and the extra one differs, such as a retry log.
  const actualCounts = countBy(actual, ({ fingerprint }) => fingerprint);
  const expectedCounts = countBy(expected, ({ fingerprint }) => fingerprint);
  const isAllThere = [...expectedCounts].every(
    ([fingerprint, count]) => actualCounts.get(fingerprint) === count,
  );
  return !isAllThere || actual.some(({ isLost }) => isLost);
}

export function hasLoss(tally: Tally): boolean {
  return countsPerWrite(tally)?.includes(0) ?? tally.actual.length < tally.expected.length;
}
