import type { Stored, TableName } from "../rows.js";
import type { ListQuery } from "../store.js";
import { columnsOf } from "./columns.js";
import { meterLockOf } from "./meter-sql.js";
import { isStorable, type Run } from "./statement.js";

/** Not prepared: the best index depends on the values, and a partial one is usable only when they are known. */
export async function list<T extends TableName>(
  run: Run,
  table: T,
  { where, since, after, descending, limit = Infinity }: ListQuery<T>,
): Promise<Stored<T>[]> {
  const wanted = columnsOf(table, where);
  if (!wanted.every(([, value]) => isStorable(value))) return [];

  const values: unknown[] = [];
  const bind = (value: unknown) => `$${values.push(value)}`;
  const conditions = wanted.map(
    ([name, value]) => `${name} ${value === null ? "IS NULL" : `= ${bind(value)}`}`,
  );
  if (since !== undefined) conditions.push(`created_at >= ${bind(since)}`);
  if (after !== undefined) conditions.push(`seq ${descending ? "<" : ">"} ${bind(after)}`);
  const matching = () => `FROM keyward.${table} t WHERE ${conditions.join(" AND ")}`;
  if (table === "activity") conditions.push(`seq <= ${bind(await settledSeq(run, matching(), values))}`);

  const order = `ORDER BY seq ${descending ? "DESC" : "ASC"}`;
  const text = `SELECT row_to_json(t) ${matching()} ${order} LIMIT ${bind(limit === Infinity ? null : limit)}`;
  return run({ text }, values);
}

/**
 * A cursor is sound only if no row can still appear below it. Elsewhere the tenant's lock makes rows
 * commit in the order of their `seq`. Activity is written without it, so this finds the newest row and
 * waits out the tenant's writes under way, which alone could hold a lower number.
 */
async function settledSeq(run: Run, matching: string, values: unknown[]): Promise<number> {
  const text = `
    SELECT seq FROM (SELECT seq, tenant_id ${matching} ORDER BY seq DESC LIMIT 1) newest,
      pg_advisory_xact_lock(${meterLockOf("newest.tenant_id")})`;
  return (await run<number>({ text }, values))[0] ?? 0;
}
