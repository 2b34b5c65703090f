import type { DrillFault } from "./faults/catalog.js";
import type { Injection } from "./replay.js";
import type { RecordedRequest } from "./run/recorded-request.js";

/** A fault that the agent recovered from, and the requests that it made afterwards. */
export interface RecoveredFault {
  injection: Injection;
  later: readonly RecordedRequest[];
}

export function operationOf({ request }: Injection): string {
  return request.slice(0, request.lastIndexOf("#"));
}

function occurrenceOf({ request }: Injection): number {
  return Number(request.slice(request.lastIndexOf("#") + 1));
}

function injectionsAt({ name, applicable }: RecordedRequest, faults: readonly DrillFault[]): Injection[] {
  return faults.filter((fault) => applicable.includes(fault)).map((fault) => ({ fault, request: name }));
}

/**
 * The single-fault cases. Each operation's first request comes before any operation's second, so that a drill
 * that is cut short still covers every operation.
 */
export function singles(clean: readonly RecordedRequest[], faults: readonly DrillFault[]): Injection[] {
  return clean
    .flatMap((recorded) => injectionsAt(recorded, faults))
    .sort((a, b) => occurrenceOf(a) - occurrenceOf(b));
}

/** The two-fault cases, closest together first: a fault during recovery from another finds the most bugs. */
export function* pairs(
  recovered: readonly RecoveredFault[],
  faults: readonly DrillFault[],
): Generator<[Injection, Injection]> {
  const farthest = recovered.reduce((most, { later }) => Math.max(most, later.length), 0);
  for (let distance = 0; distance < farthest; distance++) {
    for (const { injection, later } of recovered) {
      const recorded = later[distance];
      if (recorded) for (const second of injectionsAt(recorded, faults)) yield [injection, second];
    }
  }
}
