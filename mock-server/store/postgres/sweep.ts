import { schema, tableNames } from "../schema.js";
import { prepared, type Run } from "./statement.js";

const BATCH = 1000;
const swept = tableNames.filter((table) => schema[table].purgeBy);

// It passes over locked rows, so it never waits, cannot deadlock, and replicas share the work.
const deletions = swept.map((table) => {
  const { purgeBy } = schema[table];
  const due = `SELECT id FROM keyward.${table} WHERE ${purgeBy} <= $1 ORDER BY ${purgeBy} LIMIT ${BATCH} FOR UPDATE SKIP LOCKED`;
  return `${table} AS (DELETE FROM keyward.${table} WHERE id = ANY(ARRAY(${due})) RETURNING 1)`;
});
const counts = swept.map((table) => `(SELECT count(*) FROM ${table})`);
const SWEEP = prepared(`WITH ${deletions.join(", ")} SELECT greatest(${counts.join(", ")})`);

/** Deletes a batch of each table's lapsed rows, and says whether there may be more. */
export async function sweepBatch(run: Run, now: number): Promise<boolean> {
  const [most] = await run<number>(SWEEP, [now]);
  return most === BATCH;
}
