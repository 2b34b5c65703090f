import { hash } from "node:crypto";
import type { Connections } from "./connections.js";
import type { Run } from "./statement.js";

function advisoryKey(lock: string): bigint {
  return hash("sha256", `keyward:${lock}`, "buffer").readBigInt64BE();
}

/** Runs `work` in a transaction that holds the locks, across every replica, until it ends. */
export function inTransaction<Result>(
  connections: Connections,
  locks: readonly string[],
  work: (run: Run) => Promise<Result>,
): Promise<Result> {
  // Taken in one order everywhere, so two transactions never wait for each other.
  const takeLocks = locks
    .map(advisoryKey)
    .sort()
    .map((key) => `SELECT FROM pg_advisory_xact_lock(${key})`);
  // At a stricter level the snapshot would be older than the locks, and miss what their last holder wrote.
  const begin = ["BEGIN ISOLATION LEVEL READ COMMITTED", ...takeLocks].join("; ");

  return connections.use(async (run) => {
    try {
      await run({ text: begin });
      const result = await work(run);
      // If `work` caught a failed statement, COMMIT alone would roll back and report no error.
      await run({ text: "SELECT; COMMIT" });
      return result;
    } catch (error) {
      // It fails only on a broken connection, whose end rolls back too.
      await run({ text: "ROLLBACK" }).catch(() => {});
      throw error;
    }
  });
}
