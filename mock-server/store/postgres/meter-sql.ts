import { HISTORY_DAYS } from "../store.js";

/** Where a request is counted: in its activity row, in a `windows` row, or nowhere. */
export type Budget = "own" | "shared" | "none";

// The parameters, in the order that meter.ts gives them.
const NOW = "$1::bigint";
const NEW_END = "$2::bigint";
const ID = "$3::text";
const TENANT_ID = "$4::text";
const KIND = "$5::text";
const USER_ID = "$6::text";
const PURGE_AT = "$7::bigint";
const DAY = "$8::integer";
const LIMIT = "$9::bigint";
const GRACE_GENERATION = "$10::integer";
const BUDGET_ID = "$11::text";
const FIRST_SCOPE = 12;

const WINDOW = "json_build_array(count, ends_at)";

/** The arguments of the advisory lock that a tenant's spends share, and that a list of its activity waits for. */
export function meterLockOf(tenantId: string): string {
  return `hashtext('keyward.activity'), hashtext(${tenantId})`;
}

// Taken before any row, so that nobody waits for it while holding one.
const SHARING_LOCK = `FROM pg_advisory_xact_lock_shared(${meterLockOf(TENANT_ID)})`;

function nextCount(row: string): string {
  return `CASE WHEN ${NOW} >= ${row}.ends_at THEN 1 ELSE ${row}.count + 1 END`;
}

function countIn(row: string): string {
  return `count = ${nextCount(row)}, ends_at = CASE WHEN ${NOW} >= ${row}.ends_at THEN ${NEW_END} ELSE ${row}.ends_at END`;
}

function hitWindow(id: string, from = ""): string {
  return `
    INSERT INTO keyward.windows AS w (id, count, ends_at) SELECT ${id}, 1, ${NEW_END} ${from}
    ON CONFLICT (id) DO UPDATE SET ${countIn("w")}`;
}

export const HIT_SQL = `${hitWindow(ID)} RETURNING ${WINDOW}`;

/** What differs by budget. The counts are the window's after this request, beside a new and an existing activity row. */
const BY_BUDGET = {
  own: { head: "", from: SHARING_LOCK, firstCount: "1", laterCount: nextCount("a"), window: WINDOW },
  shared: {
    head: `WITH budget AS (${hitWindow(BUDGET_ID, SHARING_LOCK)} RETURNING count, ends_at)`,
    from: "FROM budget",
    firstCount: "budget.count",
    laterCount: "(SELECT count FROM budget)",
    window: `(SELECT ${WINDOW} FROM budget)`,
  },
  none: {
    head: "",
    from: SHARING_LOCK,
    firstCount: "0",
    laterCount: "0",
    window: `json_build_array(0, ${NOW})`,
  },
};

/**
 * `spend` of the memory store, as one upsert. Each scope is a parameter of its own, because a
 * subquery over an array would be set up anew for every request.
 */
export function spendSql(budget: Budget, scopeCount: number): string {
  const { head, from, firstCount, laterCount, window } = BY_BUDGET[budget];
  const isOwn = budget === "own";
  const firstAllowed = `(${firstCount} <= ${LIMIT})`;
  const allowed = `(${laterCount} <= ${LIMIT})`;
  const isNewDay = `${DAY} > a.day`;
  const scopes = Array.from({ length: scopeCount }, (_, index) => `$${FIRST_SCOPE + index}::text`);
  const additions = scopes.map(
    (scope) => `|| CASE WHEN ${scope} = ANY(a.used_scopes) THEN '{}' ELSE ARRAY[${scope}] END`,
  );
  return `
    ${head}
    INSERT INTO keyward.activity AS a (
      id, tenant_id, kind, user_id, purge_at, last_used_at,
      grace_generation, grace_used_at,
      used_scopes,
      day, allowed, refused, history,
      count, ends_at)
    SELECT
      ${ID}, ${TENANT_ID}, ${KIND}, ${USER_ID}, ${PURGE_AT}, ${NOW},
      ${GRACE_GENERATION}, CASE WHEN ${GRACE_GENERATION} IS NOT NULL THEN ${NOW} END,
      CASE WHEN ${firstAllowed} THEN ARRAY[${scopes.join(", ")}]::text[] ELSE '{}' END,
      ${DAY}, ${firstAllowed}::integer, (NOT ${firstAllowed})::integer, '{}',
      ${isOwn ? `1, ${NEW_END}` : `0, ${NOW}`}
    ${from}
    -- Folded away. PostgreSQL needs a type for each parameter, even one that this budget leaves unused.
    WHERE true OR ROW(${NEW_END}, ${BUDGET_ID}) IS NULL
    ON CONFLICT (id) DO UPDATE SET
      ${isOwn ? `${countIn("a")},` : ""}
      last_used_at = ${NOW},
      purge_at = ${PURGE_AT},
      grace_generation = coalesce(excluded.grace_generation, a.grace_generation),
      grace_used_at = coalesce(excluded.grace_used_at, a.grace_used_at),
      used_scopes = CASE WHEN ${allowed} THEN a.used_scopes ${additions.join(" ")} ELSE a.used_scopes END,
      history = CASE WHEN ${isNewDay}
        THEN a.history[cardinality(a.history) + 1 - ${3 * (HISTORY_DAYS - 1)}:] || ARRAY[a.day, a.allowed, a.refused]
        ELSE a.history END,
      day = greatest(${DAY}, a.day),
      allowed = CASE WHEN ${isNewDay} THEN 0 ELSE a.allowed END + ${allowed}::integer,
      refused = CASE WHEN ${isNewDay} THEN 0 ELSE a.refused END + (NOT ${allowed})::integer
    RETURNING ${window}`;
}
