import type { KeyFinding, KeyReview } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { ActivityRow, KeyRow } from "../../store/rows.js";
import { holds, WILDCARD } from "../access/scopes.js";
import { withActivity } from "../activity.js";
import type { CallerRead } from "../context.js";
import type { Page, PageQuery } from "../paging.js";
import { DAY } from "../time.js";
import { pageOfKeys } from "./find.js";

const STALE_AFTER = 90 * DAY;

export async function reviewKeys(read: CallerRead, query: PageQuery): Promise<Page<KeyReview>> {
  return withActivity(read, await pageOfKeys(read, query), (key, activity) =>
    review(key, activity, read.now),
  );
}

function review(key: KeyRow, activity: ActivityRow | undefined, now: number): KeyReview {
  const used = activity?.used_scopes ?? [];
  const applies: Record<KeyFinding, boolean> = {
    idle: now - (activity?.last_used_at ?? key.created_at) >= STALE_AFTER,
    rotation_due: now - (key.rotated_at ?? key.created_at) > STALE_AFTER,
    no_expiry: key.expires_at === null,
    powerful: holds(key.scopes, "keys:write"),
    all_datasets: key.dataset_access_mode === "all_available",
    unused_scopes: key.scopes.some((scope) => !used.includes(scope)),
  };
  return {
    api_key_id: key.id,
    name: key.name,
    findings: (Object.keys(applies) as KeyFinding[]).filter((finding) => applies[finding]),
    suggested_scopes: suggest(key.scopes, used),
  };
}

function suggest(held: readonly Scope[], used: readonly Scope[]): Scope[] {
  return held.includes(WILDCARD) ? used.toSorted() : held.filter((scope) => used.includes(scope));
}
