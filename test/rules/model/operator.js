// What happens without a caller of the API.
import { expect } from "vitest";
import { authorityOf, authorityOfKey, lineOf, NEVER } from "./authority.js";

export async function leak({ model, backend, leaked }) {
  const { kind, key, session, secret } = leaked;
  const id = await backend.admin.revokeBySecret(secret);
  if (kind !== "login") expect(id, `the owner of a leaked ${kind}`).toBe((key ?? session ?? leaked).id);
  if (leaked.isRevoked) return;
  (key ?? leaked).isRevoked = true;
  for (const other of model.sessions) if (lineOf(other.parent).includes(session)) other.isRevoked = true;
}

export async function suspendTenant({ backend, tenant }) {
  await backend.admin.suspendTenant(tenant.id);
  tenant.isSuspended = true;
}

export async function resumeTenant({ backend, tenant }) {
  await backend.admin.resumeTenant(tenant.id);
  tenant.isSuspended = false;
}

/** An invitation stays open only while its maker could make it again. Once void, it stays so. */
export function voidInvitations(model, now) {
  for (const invitation of model.invitations) {
    const { key, user } = invitation.maker;
    const maker = key
      ? authorityOfKey(key, now)
      : authorityOf({ kind: "login", user, expiresAt: NEVER }, now);
    const couldInvite = maker.isAdmin && maker.expiresAt === NEVER && maker.state !== "revoked";
    if (!couldInvite || now >= invitation.expiresAt) invitation.isRevoked = true;
  }
}
