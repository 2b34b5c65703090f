import type { Page } from "../../src/transport/list.js";
import { datasetIdsIn, type ListQuery } from "../store/query.js";
import type { Stored, TableName } from "../store/rows.js";
import type { Reader } from "../store/store.js";
import { refuseInput } from "./refusal.js";

const DEFAULT_LIMIT = 100;
/** Allow-lists are all that can make a row large. This many ids are about 3 MB of JSON. */
const MAX_DATASET_IDS = 100_000;
const FILTER_BATCH = 1000;
const MAX_FILTER_BATCHES = 5;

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

function cursorAt(list: string, last: { seq: number } | undefined): string | null {
  return last ? `${list}.${last.seq.toString(36)}` : null;
}

/** Makes a page from rows that are in order and all past the cursor. */
function toPage<Row extends { seq: number }>(list: string, rows: Row[], limit: number): Page<Row> {
  return {
    data: rows.slice(0, limit),
    next_cursor: cursorAt(list, rows.length > limit ? rows[limit - 1] : undefined),
  };
}

function isTooLarge(rows: object[]): boolean {
  return rows.reduce<number>((sum, row) => sum + datasetIdsIn(row), 0) > MAX_DATASET_IDS;
}

/** One page of the rows that match `query`. It is shorter than asked if they are large. */
export async function readPage<T extends TableName>(
  db: Reader,
  table: T,
  query: ListQuery<T>,
  { limit = DEFAULT_LIMIT, cursor }: PageQuery,
): Promise<Page<Stored<T>>> {
  const maxDatasetIds = table === "keys" || table === "sessions" ? MAX_DATASET_IDS : undefined;
  const rows = await db.list(table, {
    ...query,
    after: readCursor(table, cursor),
    limit: limit + 1,
    maxDatasetIds,
  });
  if (rows.length <= limit && isTooLarge(rows))
    return { data: rows, next_cursor: cursorAt(table, rows.at(-1)) };
  return toPage(table, rows, limit);
}

/**
 * A page for a filter that no index serves: `filterRows` maps each row to an item, or to undefined to drop
 * it. The work is bounded, so the page may be short or empty and still have a cursor.
 */
export async function filterPage<T extends TableName, Item>(
  db: Reader,
  table: T,
  query: ListQuery<T>,
  { limit = DEFAULT_LIMIT, cursor }: PageQuery,
  filterRows: (rows: Stored<T>[]) => Promise<(Item | undefined)[]>,
): Promise<Page<Item>> {
  const matches: { seq: number; item: Item }[] = [];
  let next: string | null | undefined = cursor;
  for (let batch = 0; batch < MAX_FILTER_BATCHES && next !== null && matches.length <= limit; batch++) {
    const size: PageQuery = { cursor: next, limit: batch === 0 ? limit + 1 : FILTER_BATCH };
    const { data: rows, next_cursor } = await readPage(db, table, query, size);
    for (const [at, item] of (await filterRows(rows)).entries())
      if (item !== undefined) matches.push({ seq: (rows[at] as Stored<T>).seq, item });
    next = next_cursor;
    if (isTooLarge(rows)) break;
  }
  const page = mapPage(toPage(table, matches, limit), ({ item }) => item);
  return { data: page.data, next_cursor: page.next_cursor ?? next ?? null };
}

/** One page of rows that are already in memory. */
export function pageOf<Row extends { seq: number }>(
  list: string,
  rows: Row[],
  { limit = DEFAULT_LIMIT, cursor }: PageQuery,
): Page<Row> {
  const after = readCursor(list, cursor) ?? -1;
  return toPage(
    list,
    rows.filter(({ seq }) => seq > after).sort((a, b) => a.seq - b.seq),
    limit,
  );
}

export function mapPage<Row, Item>({ data, next_cursor }: Page<Row>, view: (row: Row) => Item): Page<Item> {
  return { data: data.map((row) => view(row)), next_cursor };
}
