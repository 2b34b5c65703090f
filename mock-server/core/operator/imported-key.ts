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
  /** The start of its secret, or nothing. */
  prefix: string;
  /** What a caller would give for such a key, but for its expiry. */
  input: ApiKeyInput;
  /** May be past. The key is kept then too, so that its holder is told why it does not work. */
  expiresAt: number | null;
  revokedAt: number | null;
  suspended: boolean;
}

/** Whether it counts against a quota and answers to a policy, as a suspended key does too. */
export function isLive(key: KeyRow, now: number): boolean {
  return statusOf({ expires_at: key.expires_at, revoked_at: key.revoked_at }, now) === "active";
}

/** Holds it to the rules for a key made here. Its datasets and the quota are checked for many keys at once. */
export function adopt(write: Write, tenant: TenantRow, key: ImportedKey): KeyRow {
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
