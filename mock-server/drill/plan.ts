import type { DrillFault } from "./faults/catalog.js";
import type { Strike } from "./replay.js";
import type { Sent } from "./run/sent.js";

/** A fault that the agent got over, and the requests that it made from there on. */
export interface Opening {
  strike: Strike;
  later: readonly Sent[];
}

export function operationOf({ request }: Strike): string {
  return request.slice(0, request.lastIndexOf("#"));
}

function occurrenceOf({ request }: Strike): number {
  return Number(request.slice(request.lastIndexOf("#") + 1));
}

function strikesAt({ name, applicable }: Sent, faults: readonly DrillFault[]): Strike[] {
  return faults.filter((fault) => applicable.includes(fault)).map((fault) => ({ fault, request: name }));
}

/** Every operation's first request comes before any second one, so a drill that is cut short has met them all. */
export function singles(clean: readonly Sent[], faults: readonly DrillFault[]): Strike[] {
  return clean.flatMap((sent) => strikesAt(sent, faults)).sort((a, b) => occurrenceOf(a) - occurrenceOf(b));
}

/** The nearest first, since a fault in the midst of recovering from another is the likeliest to tell. */
export function* pairs(
  openings: readonly Opening[],
  faults: readonly DrillFault[],
): Generator<[Strike, Strike]> {
  const farthest = openings.reduce((most, { later }) => Math.max(most, later.length), 0);
  for (let distance = 0; distance < farthest; distance++) {
    for (const { strike, later } of openings) {
      const sent = later[distance];
      if (sent) for (const second of strikesAt(sent, faults)) yield [strike, second];
    }
  }
}
