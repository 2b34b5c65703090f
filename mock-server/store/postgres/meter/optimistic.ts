import type { ActivityRow } from "../../rows.js";
import type { Connections } from "../connections.js";
import { DEFERRED } from "./count-batch.js";
import type { Job } from "./jobs.js";
import { Ledger } from "./ledger.js";

/** An activity row as `resolve` read it, without a lock. `version` and `row` are null if there was no row. */
export interface ActivitySnapshot {
  id: string;
  version: string | null;
  row: ActivityRow | null;
}

/** Whether the snapshot is of the only row that the job needs. */
export function isEnoughFor(
  { id }: ActivitySnapshot,
  { activity, windows, sessions, charges }: Job<unknown>,
): boolean {
  return activity?.[0] === id && !windows?.length && !sessions?.length && !charges?.length;
}

/**
 * Optimistic concurrency, for a request that has no others to be batched with. It skips the round trip that
 * locks the row: it counts in the snapshot, and saves only if the row's version has not changed.
 */
export async function countOptimistically(
  connections: Connections,
  job: Job<unknown>,
  { id, version, row }: ActivitySnapshot,
): Promise<unknown> {
  const ledger = new Ledger();
  ledger.activity.found.set(id, row);
  const result = job.apply(ledger);
  const [isSaved] = await connections.commit<boolean>("wait", [ledger.saveIfUnchanged(version)]);
  return isSaved ? result : DEFERRED;
}
