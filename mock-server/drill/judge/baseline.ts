import type { RecordedRequest } from "../run/recorded-request.js";

export function countBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return counts;
}

/** The requests that look the same as a given one, and how many of them the agent intends to make. */
export interface SimilarRequests {
  has(other: RecordedRequest): boolean;
  intended: number;
}

/** What the agent does when nothing goes wrong. */
export class Baseline {
  readonly operations: ReadonlyMap<string, number>;
  readonly #fingerprints: ReadonlyMap<string, number>;

  constructor(readonly requests: readonly RecordedRequest[]) {
    this.operations = countBy(requests, ({ operation }) => operation);
    this.#fingerprints = countBy(requests, ({ fingerprint }) => fingerprint);
  }

  /**
   * Matches by fingerprint. A request whose fingerprint is not in the clean run may contain a timestamp or a
   * random id, so it is matched by its operation instead.
   */
  similarTo({ fingerprint, operation }: RecordedRequest): SimilarRequests {
    const alike = this.#fingerprints.get(fingerprint);
    const ofOperation = this.operations.get(operation);
    return alike === undefined && ofOperation !== undefined
      ? { has: (other) => other.operation === operation, intended: ofOperation }
      : { has: (other) => other.fingerprint === fingerprint, intended: alike ?? 1 };
  }
}
