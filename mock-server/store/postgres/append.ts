import type { TableName } from "../rows.js";
import type { NewRow } from "../store.js";
import { UnavailableError } from "../unavailable.js";
import type { Connections } from "./connections.js";
import { insertFrom, insertLockStatements, toRecords } from "./insert.js";

type Append = readonly NewRow[];
/** Whether its rows were inserted, or why they could not be. */
type AppendResult = boolean | Error;

const idempotencyRecordOf = (rows: Append) => rows.find(({ table }) => table === "idempotency")?.row;

/** Commits many appends together. A rejected batch is halved until only the bad append fails. */
export async function appendAll(connections: Connections, appends: Append[]): Promise<AppendResult[]> {
  try {
    return await appendTogether(connections, appends);
  } catch (error) {
    if (error instanceof UnavailableError || appends.length === 1) return appends.map(() => error as Error);
    const half = appends.length >> 1;
    const first = await appendAll(connections, appends.slice(0, half));
    return [...first, ...(await appendAll(connections, appends.slice(half)))];
  }
}

/** The idempotency records go in first, and then the rows of each append whose record was not there already. */
async function appendTogether(connections: Connections, appends: Append[]): Promise<boolean[]> {
  const records = new Map<string, { id: string }>();
  const tables = new Map<TableName, { rows: object[]; recordIds: (string | null)[] }>();
  for (const rows of appends) {
    const record = idempotencyRecordOf(rows);
    if (record && records.has(record.id)) continue;
    if (record) records.set(record.id, record);
    for (const { table, row } of rows) {
      if (row === record) continue;
      const list = tables.get(table) ?? { rows: [], recordIds: [] };
      list.rows.push(row);
      list.recordIds.push(record?.id ?? null);
      tables.set(table, list);
    }
  }

  const values: unknown[] = [];
  const bind = (value: unknown) => `$${values.push(value)}`;
  // Sorted, so that two batches with the same records cannot deadlock.
  const sorted = [...records.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  const insertRecords = sorted[0]
    ? `${insertFrom("idempotency", sorted[0], bind(toRecords(sorted)))} ON CONFLICT DO NOTHING RETURNING id`
    : "SELECT NULL::text AS id WHERE false";
  const inserts = [...tables].map(([table, { rows, recordIds }]) => {
    const recordId = `(${bind(recordIds)}::text[])[ordinality]`;
    const isWanted = `${recordId} IS NULL OR ${recordId} IN (SELECT id FROM kept)`;
    return `, new_${table} AS (${insertFrom(table, rows[0] ?? {}, bind(toRecords(rows)), isWanted)})`;
  });
  const text = `WITH kept AS (${insertRecords}) ${inserts.join("")} SELECT to_json(id) FROM kept`;
  const locks = [...tables].flatMap(([table, { rows }]) => insertLockStatements(table, rows));

  const insertedIds = new Set(await connections.commit<string>("write", [...locks, { text, values }]));
  return appends.map(idempotencyRecordOf).map((record) => !record || insertedIds.delete(record.id));
}
