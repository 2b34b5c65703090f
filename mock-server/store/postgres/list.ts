import type { Filter, ListQuery } from "../query.js";
import type { Stored, TableName } from "../rows.js";
import { schema } from "../schema.js";
import { type Conditions, conditionsOf } from "./filter.js";
import type { Run } from "./statement.js";

/** The tables that are listed, and inserted into without the tenant's lock. See `insertLockStatements`. */
export const CONCURRENT_INSERT_TABLES: readonly TableName[] = ["activity", "sessions", "audit_events"];

export async function list<T extends TableName>(
  run: Run,
  table: T,
  query: ListQuery<T>,
): Promise<Stored<T>[]> {
  const { after, descending, limit = Infinity, maxDatasetIds } = query;
  const sql = await conditionsOf(run, table, query);
  if (!sql) return [];
  if (after !== undefined) sql.add(`seq ${descending ? "<" : ">"} ${sql.bind(after)}`);
  // When descending from a cursor, the first page has already waited for every insert below it.
  if (CONCURRENT_INSERT_TABLES.includes(table) && !(descending && after !== undefined))
    sql.add(`seq <= ${await stableSeq(run, table, sql)}`);

  const order = `ORDER BY seq ${descending ? "DESC" : "ASC"}`;
  const page = `SELECT * FROM keyward.${table} WHERE ${sql} ${order} LIMIT ${sql.bind(limit === Infinity ? null : limit)}`;
  const isBounded = maxDatasetIds !== undefined && "dataset_ids" in schema[table].columns;
  const max = isBounded ? rowsHolding(sql.bind(maxDatasetIds)) : "ALL";
  return run(`WITH page AS (${page}) SELECT row_to_json(page) FROM page LIMIT ${max}`, sql.values);
}

/** SQL for how many rows of `page` it takes to exceed `datasetIds` ids in all, or null. Later rows are not read. */
export function rowsHolding(datasetIds: string): string {
  return `(
    SELECT place FROM (
      SELECT row_number() OVER so_far AS place, sum(cardinality(dataset_ids)) OVER so_far AS total
      FROM page WINDOW so_far AS (ROWS UNBOUNDED PRECEDING)) running
    WHERE total > ${datasetIds} LIMIT 1)`;
}

/**
 * The highest `seq` that is safe to list up to: a cursor would skip a row that later commits behind it. This
 * finds the newest row, then waits for the tenant's uncommitted inserts, since only they can have a lower
 * `seq`.
 */
async function stableSeq(run: Run, table: TableName, sql: Conditions): Promise<number> {
  const text = `
    SELECT seq FROM (SELECT seq, tenant_id FROM keyward.${table} WHERE ${sql} ORDER BY seq DESC LIMIT 1) newest,
      keyward.await_inserts('${table}', newest.tenant_id)`;
  return (await run<number>(text, sql.values))[0] ?? 0;
}

export async function count<T extends TableName>(
  run: Run,
  table: T,
  filter: Filter<T>,
  max: number,
): Promise<number> {
  const sql = await conditionsOf(run, table, filter);
  if (!sql) return 0;
  const matching = `SELECT FROM keyward.${table} WHERE ${sql} LIMIT ${sql.bind(max === Infinity ? null : max)}`;
  return (await run<number>(`SELECT count(*) FROM (${matching}) matching`, sql.values))[0] ?? 0;
}
