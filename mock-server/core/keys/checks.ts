import type { KeyRow, TenantRow } from "../../store/rows.js";
import { tierLimit } from "../access/budget.js";
import { holds, WILDCARD } from "../access/scopes.js";
import type { Core, Read } from "../context.js";
import { refuseInput } from "../refusal.js";
import { DAY, formatTime } from "../time.js";

const MAX_METADATA_BYTES = 2048;

/** Refuses combinations that no key may have, whoever asks. */
export function checkShape(
  key: Pick<KeyRow, "kind" | "scopes" | "dataset_access_mode" | "dataset_ids"> &
    Partial<Pick<KeyRow, "credit_limit" | "requests_per_minute" | "metadata">>,
): void {
  if (key.metadata) checkMetadata(key.metadata);
  if ((key.credit_limit ?? key.requests_per_minute) != null && holds(key.scopes, "keys:write")) {
    refuseInput(
      key.credit_limit == null ? "requests_per_minute" : "credits",
      `cannot limit a key that holds keys:write or ${WILDCARD}, since it could make itself an unlimited successor`,
    );
  }
  if (key.dataset_access_mode === "all_available" && key.dataset_ids.length > 0) {
    refuseInput(
      "dataset_ids",
      'needs dataset_access_mode "allow_list"; otherwise the key reaches every dataset',
    );
  }
  if (!key.scopes.includes(WILDCARD)) return;
  if (key.kind === "service")
    refuseInput("scopes", `cannot hold ${WILDCARD} on a service key; list the scopes it needs`);
  if (key.dataset_access_mode === "allow_list")
    refuseInput("scopes", `cannot combine ${WILDCARD} with an allow-list`);
}

function checkMetadata(metadata: Readonly<Record<string, string>>): void {
  if (Object.keys(metadata).some((name) => !name.trim() || name === "__proto__"))
    refuseInput("metadata", "has a name that is blank, or is __proto__");
  const bytes = new TextEncoder().encode(Object.entries(metadata).flat().join("")).length;
  if (bytes > MAX_METADATA_BYTES)
    refuseInput(
      "metadata",
      `has ${bytes} bytes in its names and values, over the limit of ${MAX_METADATA_BYTES}`,
    );
}

export function checkRate(core: Core, tenant: TenantRow, requestsPerMinute: number | null | undefined): void {
  const max = tierLimit(core, tenant);
  if ((requestsPerMinute ?? 0) > max)
    refuseInput("requests_per_minute", `must be at most ${max}, which the tier ${tenant.tier} allows`);
}

/** The lifetime counts from creation, so that a key cannot be extended for ever. */
export function checkPolicy(
  { require_expiry, max_lifetime_days: days }: TenantRow,
  createdAt: number,
  expiresAt: number | null,
): void {
  if (days !== null && (expiresAt ?? Infinity) > createdAt + days * DAY) {
    refuseInput(
      "expires_at",
      `must be ${formatTime(createdAt + days * DAY)} or earlier: this tenant's key policy allows ${days} days`,
    );
  }
  if (require_expiry && expiresAt === null)
    refuseInput("expires_at", "is required by this tenant's key policy");
}

export async function checkDatasetsExist(
  { db }: Read,
  tenantId: string,
  ids: readonly string[],
): Promise<void> {
  if (ids.length === 0) return;
  const rows = await db.getMany("datasets", ids);
  const known = new Set(rows.filter((row) => row.tenant_id === tenantId).map((row) => row.id));
  const missing = ids.find((id) => !known.has(id));
  if (missing !== undefined)
    refuseInput("dataset_ids", `holds ${JSON.stringify(missing)}, and there is no such dataset`, "not_found");
}
