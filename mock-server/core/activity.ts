import type { ActivityRow } from "../store/rows.js";
import type { Read } from "./context.js";
import { idsOf } from "./in-batches.js";
import { mapPage, type Page } from "./paging.js";

/** Shows a page of credentials, each beside what it has done. */
export async function withActivity<Row extends { id: string }, Item>(
  { db }: Read,
  page: Page<Row>,
  view: (row: Row, activity: ActivityRow | undefined) => Item,
): Promise<Page<Item>> {
  const found = await db.getMany("activity", idsOf(page.data));
  const byId = new Map(found.map((activity) => [activity.id, activity]));
  return mapPage(page, (row) => view(row, byId.get(row.id)));
}
