import type { Usage, UsageDay } from "../../src/generated/models.js";
import type { ActivityRow } from "../store/rows.js";
import { may } from "./access/decide.js";
import type { CallerRead, Read } from "./context.js";
import { mapPage, type Page, type PageQuery, pageOf, readPage } from "./paging.js";
import { DAY, formatTime } from "./time.js";

const USAGE_DAYS = 30;

/** Shows a page of credentials, each beside what it has done. */
export async function withActivity<Row extends { id: string }, Item>(
  { db }: Read,
  page: Page<Row>,
  view: (row: Row, activity: ActivityRow | undefined) => Item,
): Promise<Page<Item>> {
  const found = await db.getMany(
    "activity",
    page.data.map(({ id }) => id),
  );
  const byId = new Map(found.map((activity) => [activity.id, activity]));
  return mapPage(page, (row) => view(row, byId.get(row.id)));
}

export async function listUsage(read: CallerRead, query: PageQuery): Promise<Page<Usage>> {
  const { db, caller, now } = read;
  const { tenant_id, user_id, credential_id } = caller.principal;
  const firstDay = Math.floor(now / DAY) - USAGE_DAYS + 1;
  const page = (where: Partial<ActivityRow>) =>
    readPage(db, "activity", { where }, query, ({ day }) => day >= firstDay);
  const view = (row: ActivityRow) => usageView(row, firstDay);

  if (may(read, { scopes: ["billing:read"] })) return mapPage(await page({ tenant_id }), view);
  if (!caller.key) return mapPage(await page({ user_id }), view);
  return mapPage(pageOf("activity", await db.getMany("activity", [credential_id]), query), view);
}

function usageView(row: ActivityRow, firstDay: number): Usage {
  const counts = [...row.history, row.day, row.allowed, row.refused];
  const days: UsageDay[] = [];
  for (let at = 0; at < counts.length; at += 3) {
    const [day = 0, allowed = 0, refused = 0] = counts.slice(at, at + 3);
    if (day >= firstDay) days.push({ date: formatTime(day * DAY).slice(0, 10), allowed, refused });
  }
  return {
    credential_id: row.id,
    kind: row.kind,
    user_id: row.user_id,
    allowed: days.reduce((sum, day) => sum + day.allowed, 0),
    refused: days.reduce((sum, day) => sum + day.refused, 0),
    days,
  };
}
