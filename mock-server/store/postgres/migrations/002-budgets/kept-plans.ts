/**
 * What every request runs is a function, because its plans are kept without a prepared statement, which
 * a pooler would lose. A plan that was made while a table was small must still use the index later.
 */
export const KEPT_PLANS =
  "LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off";
