import type { Page } from "../../src/transport/list.js";
import type { Stored, TableName } from "../store/rows.js";
import type { ListQuery, Reader } from "../store/store.js";
import { refuseInput } from "./refusal.js";

const DEFAULT_LIMIT = 100;
const MAX_BATCH = 2000;

export interface PageQuery {
  limit?: number;
  cursor?: string;
}

export type { Page };

// A cursor is the position of a page's last row. Positions are never reused or changed, so it
// stays true whatever is added or removed. The list's name stops one being used on another list.
function readCursor(list: string, cursor: string | undefined): number | undefined {
  if (cursor === undefined) return undefined;
  const [, name, position] = /^(\w+)\.([0-9a-z]{1,10})$/.exec(cursor) ?? [];
  if (name !== list || !position) refuseInput("cursor", "is not a next_cursor from this list");
  return Number.parseInt(position, 36);
}

/** Cuts a page from rows that are in order and all past the cursor. */
function cut<Row extends { seq: number }>(list: string, rows: Row[], limit: number): Page<Row> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { data: rows.slice(0, limit), next_cursor: last ? `${list}.${last.seq.toString(36)}` : null };
}

/** One page of the rows that match `query` and that `keep` accepts. */
export async function readPage<T extends TableName>(
  db: Reader,
  table: T,
  query: ListQuery<T>,
  { limit = DEFAULT_LIMIT, cursor }: PageQuery,
  keep: (row: Stored<T>) => boolean = () => true,
): Promise<Page<Stored<T>>> {
  const kept: Stored<T>[] = [];
  let after = readCursor(table, cursor);
  for (let size = limit + 1; kept.length <= limit; size = Math.min(size * 4, MAX_BATCH)) {
    const rows = await db.list(table, { ...query, after, limit: size });
    kept.push(...rows.filter(keep));
    if (rows.length < size) break;
    after = rows.at(-1)?.seq;
  }
  return cut(table, kept, limit);
}

/** One page of rows that are already at hand. */
export function pageOf<Row extends { seq: number }>(
  list: string,
  rows: Row[],
  { limit = DEFAULT_LIMIT, cursor }: PageQuery,
): Page<Row> {
  const after = readCursor(list, cursor) ?? -1;
  return cut(
    list,
    rows.filter(({ seq }) => seq > after).sort((a, b) => a.seq - b.seq),
    limit,
  );
}

export function mapPage<Row, Item>({ data, next_cursor }: Page<Row>, view: (row: Row) => Item): Page<Item> {
  return { data: data.map((row) => view(row)), next_cursor };
}
