import type { Scope } from "../../../src/scopes.js";
import { toMeteredRequest } from "../../core/access/budget.js";
import { type Caller, type Core, transact } from "../../core/context.js";
import { readLimits } from "../../core/keys/limit-columns.js";
import { replaceSecret } from "../../core/keys/rotate.js";
import { newActivity } from "../../store/counting/count.js";
import type { KeyRow } from "../../store/rows.js";

// These faults change the store, and the backend then refuses the request by its ordinary rules.

function changeKey(core: Core, key: KeyRow, changes: Partial<KeyRow>): Promise<void> {
  return transact(core, [key.tenant_id], null, ({ db }) => db.update("keys", key.id, changes));
}

/** Resolves to the new secret. The old one stops working at once, with no grace period. */
export async function rotate(core: Core, key: KeyRow): Promise<string> {
  return (await transact(core, [key.tenant_id], null, (write) => replaceSecret(write, key, 0))).secret;
}

export function removeScopes(core: Core, key: KeyRow, taken: readonly Scope[]): Promise<void> {
  return changeKey(core, key, {
    scopes: core.scopes.expand(key.scopes).filter((scope) => !taken.includes(scope)),
  });
}

/** Sets the credits to 0 with no refill, so that the agent cannot recover by waiting. */
export function removeCredits(core: Core, key: KeyRow): Promise<void> {
  return changeKey(core, key, readLimits({ credits: { limit: 0, refill: null } }, core.now(), key));
}

/** Uses up the caller's rate limit, in a window that ends after `milliseconds`. False if it has no limit. */
export async function exhaustRateLimit(core: Core, caller: Caller, milliseconds: number): Promise<boolean> {
  const use = toMeteredRequest(
    core,
    caller,
    { secret: "", channel: "authorization", rule: {} },
    true,
    core.now(),
  );
  const { budget, id, tenantId } = use;
  if (budget === null) return false;
  const full = { count: use.limit, ends_at: use.now + milliseconds };
  await transact(core, [tenantId], null, async ({ db }) => {
    const table = budget === id ? "activity" : "windows";
    if (await db.get(table, budget)) await db.update(table, budget, full);
    else if (table === "activity") await db.insert(table, { ...newActivity(use), ...full });
    else await db.insert(table, { id: budget, tenant_id: tenantId, ...full });
  });
  return true;
}
