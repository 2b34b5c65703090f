import type { TableName } from "../rows.js";
import type { NewRow } from "../store.js";
import { UnavailableError } from "../unavailable.js";
import type { Connections } from "./connections.js";
import { announce, insertFrom, toRecords } from "./insert.js";

type Append = readonly NewRow[];
/** Whether its rows were inserted, or why they could not be. */
type Outcome = boolean | Error;

const onceOf = (rows: Append) => rows.find(({ table }) => table === "idempotency")?.row;

/** Commits many appends together. If the database refuses one's rows, the others do not suffer for it. */
export async function appendAll(connections: Connections, appends: Append[]): Promise<Outcome[]> {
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
  const tables = new Map<TableName, { rows: object[]; onceIds: (string | null)[] }>();
  for (const rows of appends) {
    const once = onceOf(rows);
    if (once && records.has(once.id)) continue;
    if (once) records.set(once.id, once);
    for (const { table, row } of rows) {
      if (row === once) continue;
      const list = tables.get(table) ?? { rows: [], onceIds: [] };
      list.rows.push(row);
      list.onceIds.push(once?.id ?? null);
      tables.set(table, list);
    }
  }

  const values: unknown[] = [];
  const bind = (value: unknown) => `$${values.push(value)}`;
  // In one order everywhere, so two batches with the same records never wait for each other.
  const sorted = [...records.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  const kept = sorted[0]
    ? `${insertFrom("idempotency", sorted[0], bind(toRecords(sorted)))} ON CONFLICT DO NOTHING RETURNING id`
    : "SELECT NULL::text AS id WHERE false";
  const inserts = [...tables].map(([table, { rows, onceIds }]) => {
    const once = `(${bind(onceIds)}::text[])[ordinality]`;
    const isWanted = `${once} IS NULL OR ${once} IN (SELECT id FROM kept)`;
    return `, new_${table} AS (${insertFrom(table, rows[0] ?? {}, bind(toRecords(rows)), isWanted)})`;
  });
  const text = `WITH kept AS (${kept}) ${inserts.join("")} SELECT to_json(id) FROM kept`;
  const announcements = [...tables].flatMap(([table, { rows }]) => announce(table, rows));

  const keptIds = new Set(await connections.commit<string>("write", [...announcements, { text, values }]));
  return appends.map(onceOf).map((once) => !once || keptIds.delete(once.id));
}
