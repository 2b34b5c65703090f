import type { Layout } from "../layouts.js";

/**
 * PL/pgSQL caches its plans without a prepared statement, which a pooler would lose. The settings make
 * a plan that was cached while a table was small use the index all the same.
 */
export const CACHED_PLANS =
  "LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off";

/** SQL for the record text of the row that is aliased `t`. */
export function recordOf({ tag, columns }: Layout): string {
  return `ROW('${tag}', ${columns.map(({ name }) => `t.${name}`).join(", ")})::text`;
}
