import type { Filter } from "../store/query.js";
import type { Stored, TableName } from "../store/rows.js";
import type { Read } from "./context.js";

export const BATCH = 500;

/** Calls `work` with the matching rows a batch at a time, so that memory does not grow with them. */
export async function inBatches<T extends TableName>(
  { db }: Read,
  table: T,
  filter: Filter<T>,
  work: (rows: Stored<T>[]) => Promise<void>,
): Promise<void> {
  let after: number | undefined;
  do {
    const rows = await db.list(table, { ...filter, after, limit: BATCH });
    if (rows.length > 0) await work(rows);
    after = rows[BATCH - 1]?.seq;
  } while (after !== undefined);
}

export function idsOf(rows: readonly { id: string }[]): string[] {
  return rows.map(({ id }) => id);
}
