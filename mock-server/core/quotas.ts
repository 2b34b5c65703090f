import type { TenantRow } from "../store/rows.js";
import type { Core, Read } from "./context.js";
import type { Quota } from "./quota-and-retention.js";
import { refuse } from "./refusal.js";

const REMEDIES: Record<keyof Quota, string> = {
  keys: "Revoke one",
  robots: "Remove one",
  datasets: "Delete one",
  sessions: "Revoke one, wait for one to expire",
};

export const QUOTA_NAMES = Object.keys(REMEDIES) as (keyof Quota)[];

/** A tenant whose tier is no longer configured gets the lowest quota there is. */
export function quotaOf({ quotas, tiers }: Core, { tier }: TenantRow, what: keyof Quota): number {
  const applicable = tiers.has(tier) ? [quotas.get(tier)] : [...quotas.values()];
  return Math.min(...applicable.map((quota) => quota?.[what] ?? Infinity));
}

/** Exact only under a lock that every maker of `what` in the tenant takes. */
export async function demandRoom(read: Read, tenant: TenantRow, what: keyof Quota): Promise<void> {
  const most = quotaOf(read.core, tenant, what);
  if (most === Infinity || (await countOf(read, tenant.id, what, most)) < most) return;
  refuse(
    "quota_exceeded",
    `The tier ${tenant.tier} has a quota of ${most} for ${what}, and this would pass it. ${REMEDIES[what]}, or ask the operator for a higher tier.`,
  );
}

/** How many of `what` count against the tenant's quota, counting no further than `most`. */
export function countOf(
  { db, now }: Read,
  tenant_id: string,
  what: keyof Quota,
  most: number,
): Promise<number> {
  if (what === "datasets") return db.count("datasets", { where: { tenant_id } }, most);
  if (what === "robots") return db.count("users", { where: { tenant_id, kind: "robot" } }, most);
  return db.count(what, { where: { tenant_id, revoked_at: null }, unexpiredAt: now }, most);
}
