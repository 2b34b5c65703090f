import type { Me, Tenant, TenantUpdate } from "../../src/generated/models.js";
import type { TenantRow } from "../store/rows.js";
import { tierLimit } from "./access/budget.js";
import { demandNonExpiring } from "./access/decide.js";
import { audit } from "./audit.js";
import type { Caller, Core, Write } from "./context.js";
import { newId } from "./secrets.js";
import { formatTime } from "./time.js";

export function tenantView(core: Core, tenant: TenantRow): Tenant {
  return {
    tenant_id: tenant.id,
    name: tenant.name,
    tier: tenant.tier,
    requests_per_minute: tierLimit(core, tenant),
    key_policy: { require_expiry: tenant.require_expiry, max_lifetime_days: tenant.max_lifetime_days },
    created_at: formatTime(tenant.created_at),
  };
}

export function meView({ principal, tenant, user }: Caller): Me {
  // A session belongs to an end user, who has no business knowing whose key minted it.
  const named = principal.user_id === null ? undefined : user;
  // Not a spread: one with more fields after it is slow on Node 20.
  return Object.assign({}, principal, {
    email: named?.email ?? null,
    display_name: named?.display_name ?? null,
    tenant_name: tenant.name,
    tier: tenant.tier,
  });
}

export async function insertTenant(
  { core, db, now }: Write,
  name: string,
  { id = newId(core, "tnt"), tier = core.defaultTier } = {},
): Promise<TenantRow> {
  const tenant = {
    id,
    name,
    tier,
    require_expiry: false,
    max_lifetime_days: null,
    created_at: now,
    suspended_at: null,
  };
  await db.insert("tenants", tenant);
  return tenant;
}

export async function updateTenant(
  write: Write,
  tenant: TenantRow,
  { key_policy, ...rest }: TenantUpdate & { tier?: string },
): Promise<Tenant> {
  const changes = { ...rest, ...key_policy };
  if (write.caller && loosensPolicy(tenant, { ...tenant, ...changes }))
    demandNonExpiring({ core: write.core, caller: write.caller });
  const details = Object.entries(changes).map(([field, value]) => [field, String(value)]);
  if (details.length > 0) {
    await write.db.update("tenants", tenant.id, changes);
    await audit(
      write,
      "tenant.updated",
      { id: tenant.id, tenant_id: tenant.id },
      Object.fromEntries(details),
    );
  }
  return tenantView(write.core, { ...tenant, ...changes });
}

function loosensPolicy(before: TenantRow, after: TenantRow): boolean {
  return (
    (before.require_expiry && !after.require_expiry) ||
    (after.max_lifetime_days ?? Infinity) > (before.max_lifetime_days ?? Infinity)
  );
}
