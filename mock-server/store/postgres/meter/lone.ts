import type { ActivityRow } from "../../rows.js";
import type { Connections } from "../connections.js";
import type { Job } from "./jobs.js";
import { Ledger } from "./ledger.js";
import { DEFERRED } from "./round.js";

/** An activity row as a lone request's read found it. Both are null if there was none. */
export interface Glimpse {
  id: string;
  version: string | null;
  row: ActivityRow | null;
}

/** Whether the glimpse is of the only row that the job needs. */
export function covers({ id }: Glimpse, { activity, windows, sessions, charges }: Job<unknown>): boolean {
  return activity?.[0] === id && !windows?.length && !sessions?.length && !charges?.length;
}

/**
 * A lone caller has nobody to share a round trip with, so this spares it the one that locks the row:
 * it counts in the row as it was read, and saves that only if it is still the same version.
 */
export async function countAlone(
  connections: Connections,
  job: Job<unknown>,
  { id, version, row }: Glimpse,
): Promise<unknown> {
  const ledger = new Ledger();
  ledger.activity.found.set(id, row);
  const result = job.apply(ledger);
  const [isSaved] = await connections.commit<boolean>("wait", [ledger.saveIfUnchanged(version)]);
  return isSaved ? result : DEFERRED;
}
