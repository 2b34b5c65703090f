import type { ApiKeyInput } from "../../../src/generated/models.js";
import type { KeyRow, TenantRow } from "../../store/rows.js";
import type { Write } from "../context.js";
import { checkPolicy, checkRate, checkShape } from "../keys/checks.js";
import { draftKey, keyRow } from "../keys/create.js";
import { statusOf } from "../lifetime.js";

/** A key that another system issued. Only its hash is known. */
export interface ImportedKey {
  /** The SHA-256 of its secret, as lower-case hex. */
  hash: string;
  tenantId: string;
  /** The start of its secret, or "" if that is not known. */
  prefix: string;
  /** The body that would create this key through the API, without its expiry. */
  input: ApiKeyInput;
  /** May be in the past. An expired key is imported too, so that its holder is told why it does not work. */
  expiresAt: number | null;
  revokedAt: number | null;
  suspended: boolean;
}

/** Neither expired nor revoked. Quotas and key policies apply to such a key, even while it is suspended. */
export function isLive(key: KeyRow, now: number): boolean {
  return statusOf({ expires_at: key.expires_at, revoked_at: key.revoked_at }, now) === "active";
}

/** Builds the key's row, with the checks that a new key gets. The caller checks datasets and the quota, in bulk. */
export function importedKeyRow(write: Write, tenant: TenantRow, key: ImportedKey): KeyRow {
  const row = Object.assign(keyRow(write, tenant.id, draftKey(write, key.input, undefined), key.prefix), {
    expires_at: key.expiresAt,
    revoked_at: key.revokedAt,
    suspended_at: key.suspended ? write.now : null,
  });
  checkShape(row);
  if (isLive(row, write.now)) {
    checkPolicy(tenant, write.now, row.expires_at);
    checkRate(write.core, tenant, row.requests_per_minute);
  }
  return row;
}
