import type { Tenant } from "../../../src/generated/models.js";
import type { TenantRow } from "../../store/rows.js";
import type { Read } from "../context.js";
import { tenantView } from "../tenants.js";
import { formatOptionalTime } from "../time.js";

/** A tenant as the operator sees it. */
export interface TenantRecord extends Tenant {
  /** Whom to write to. Null for a seeded tenant that has no owner. */
  owner_email: string | null;
  /** When it was suspended, or null if it is not. */
  suspended_at: string | null;
}

export async function showTenant(
  { core, db }: Pick<Read, "core" | "db">,
  tenant: TenantRow,
): Promise<TenantRecord> {
  const [owner] = await db.list("users", { where: { tenant_id: tenant.id, role: "owner" }, limit: 1 });
  return {
    ...tenantView(core, tenant),
    owner_email: owner?.email ?? null,
    suspended_at: formatOptionalTime(tenant.suspended_at),
  };
}
