import type { Sent } from "../run/sent.js";

export function countBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return counts;
}

/** The requests that cannot be told from one, and how many of them the agent means to make. */
export interface Kin {
  has(other: Sent): boolean;
  intended: number;
}

/** What the agent does when nothing goes wrong. */
export class Baseline {
  readonly operations: ReadonlyMap<string, number>;
  readonly #fingerprints: ReadonlyMap<string, number>;

  constructor(readonly requests: readonly Sent[]) {
    this.operations = countBy(requests, ({ operation }) => operation);
    this.#fingerprints = countBy(requests, ({ fingerprint }) => fingerprint);
  }

  /** A request that the clean run did not make may hold a time or a random id. Then only its operation tells. */
  kinOf({ fingerprint, operation }: Sent): Kin {
    const alike = this.#fingerprints.get(fingerprint);
    const ofOperation = this.operations.get(operation);
    return alike === undefined && ofOperation !== undefined
      ? { has: (other) => other.operation === operation, intended: ofOperation }
      : { has: (other) => other.fingerprint === fingerprint, intended: alike ?? 1 };
  }
}
