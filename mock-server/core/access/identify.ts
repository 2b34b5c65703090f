import type { Principal } from "../../../src/generated/models.js";
import { rootRowOf } from "../../store/credential.js";
import type { Resolved } from "../../store/resolve.js";
import type { Caller, Core } from "../context.js";
import { type Refusal, refusal } from "../refusal.js";
import { formatOptionalTime } from "../time.js";
import { accessOf, KINDS } from "./kinds.js";

/** The caller that a stored secret stands for now, or the 401 if it is revoked, expired or suspended. */
export function identify(core: Core, found: Resolved, now: number): Caller | Refusal {
  const { secret, credential, tenant, user, hasDataset } = found;
  const root = rootRowOf(credential);
  const isRevoked =
    root.revoked_at !== null || secret.revoked_at !== null || (root.user_id !== null && !user);
  const access = isRevoked ? undefined : accessOf(core, credential, found);
  if (!access)
    return refusal("credential_revoked", `This credential was revoked. ${KINDS[credential.kind].advice}`);

  const { expiresAt, role, scopes, datasets, inGrace, key, sessions, login } = access;
  if (expiresAt !== null && now >= expiresAt)
    return refusal("credential_expired", `This credential has expired. ${KINDS[credential.kind].advice}`);
  if (tenant.suspended_at !== null) return tenantSuspended();
  if (key && key.suspended_at !== null)
    return refusal(
      "credential_suspended",
      "This key is suspended, and its sessions with it. Have it resumed.",
    );

  const session = sessions.at(-1);
  const principal: Principal = {
    kind: credential.kind,
    credential_id: secret.credential_id,
    tenant_id: tenant.id,
    user_id: userIdOf(found),
    end_user_id: session ? session.end_user_id : null,
    role,
    // Copies, because the host's code gets these.
    scopes: scopes.slice(),
    dataset_access_mode: datasets ? "allow_list" : "all_available",
    dataset_ids: datasets ? datasets.slice() : [],
    expires_at: formatOptionalTime(expiresAt),
    metadata: key?.metadata ? { ...key.metadata } : {},
    chain: session ? [root.id, ...session.ancestor_ids, session.id] : [root.id],
    charge_id: null,
  };
  const { generation } = secret;
  return { principal, tenant, user, key, sessions, login, expiresAt, generation, inGrace, hasDataset };
}

export function tenantSuspended(): Refusal {
  return refusal("credential_suspended", "This tenant is suspended. Ask whoever runs the server.");
}

/** The user in whose name a credential's requests are made, if any. */
export function userIdOf({ credential }: Resolved): string | null {
  return KINDS[credential.kind].actsAsUser ? rootRowOf(credential).user_id : null;
}
