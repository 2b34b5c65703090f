import type { Filter, ListQuery } from "../query.js";
import type { Stored, TableName } from "../rows.js";
import { schema } from "../schema.js";
import { type Conditions, conditionsOf } from "./filter.js";
import type { Run } from "./statement.js";

/** The tables that are listed, and inserted into without the tenant's lock. Each insert is announced first. */
export const UNORDERED: readonly TableName[] = ["activity", "sessions", "audit_events"];

export async function list<T extends TableName>(
  run: Run,
  table: T,
  query: ListQuery<T>,
): Promise<Stored<T>[]> {
  const { after, descending, limit = Infinity, maxDatasetIds } = query;
  const sql = await conditionsOf(run, table, query);
  if (!sql) return [];
  if (after !== undefined) sql.add(`seq ${descending ? "<" : ">"} ${sql.bind(after)}`);
  // Going down from a cursor, the first page has settled all that is left.
  if (UNORDERED.includes(table) && !(descending && after !== undefined))
    sql.add(`seq <= ${await settledSeq(run, table, sql)}`);

  const order = `ORDER BY seq ${descending ? "DESC" : "ASC"}`;
  const page = `SELECT * FROM keyward.${table} WHERE ${sql} ${order} LIMIT ${sql.bind(limit === Infinity ? null : limit)}`;
  const isBounded = maxDatasetIds !== undefined && "dataset_ids" in schema[table].columns;
  const most = isBounded ? rowsHolding(sql.bind(maxDatasetIds)) : "ALL";
  return run(`WITH page AS (${page}) SELECT row_to_json(page) FROM page LIMIT ${most}`, sql.values);
}

/** How many rows of `page` it takes to pass so many dataset ids, or null. It reads no list beyond those. */
export function rowsHolding(datasetIds: string): string {
  return `(
    SELECT place FROM (
      SELECT row_number() OVER so_far AS place, sum(cardinality(dataset_ids)) OVER so_far AS total
      FROM page WINDOW so_far AS (ROWS UNBOUNDED PRECEDING)) running
    WHERE total > ${datasetIds} LIMIT 1)`;
}

/**
 * A cursor is sound only if no row can still appear behind it. This finds the newest row, and waits out
 * the tenant's inserts under way, which alone could hold a lower number.
 */
async function settledSeq(run: Run, table: TableName, sql: Conditions): Promise<number> {
  const text = `
    SELECT seq FROM (SELECT seq, tenant_id FROM keyward.${table} WHERE ${sql} ORDER BY seq DESC LIMIT 1) newest,
      keyward.await_inserts('${table}', newest.tenant_id)`;
  return (await run<number>(text, sql.values))[0] ?? 0;
}

export async function count<T extends TableName>(
  run: Run,
  table: T,
  filter: Filter<T>,
  most: number,
): Promise<number> {
  const sql = await conditionsOf(run, table, filter);
  if (!sql) return 0;
  const matching = `SELECT FROM keyward.${table} WHERE ${sql} LIMIT ${sql.bind(most === Infinity ? null : most)}`;
  return (await run<number>(`SELECT count(*) FROM (${matching}) matching`, sql.values))[0] ?? 0;
}
