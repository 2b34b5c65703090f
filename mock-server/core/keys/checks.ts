import type { KeyRow, TenantRow } from "../../store/rows.js";
import { WILDCARD } from "../access/scopes.js";
import type { Read } from "../context.js";
import { refuseInput } from "../refusal.js";
import { DAY, formatTime } from "../time.js";

/** Refuses combinations that no key may have, whoever asks. */
export function checkShape(
  key: Pick<KeyRow, "kind" | "scopes" | "dataset_access_mode" | "dataset_ids">,
): void {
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
