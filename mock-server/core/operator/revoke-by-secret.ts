import type { Resolved } from "../../store/resolve.js";
import { findCredential } from "../access/admit.js";
import { type Core, transact, type Write } from "../context.js";
import { revokeKey } from "../keys/revoke.js";
import { readAccessToken } from "../logins/access-token.js";
import { endLogin } from "../logins/logins.js";
import { closeInvitation, findByToken } from "../members/invitations.js";
import { revokeRobotToken } from "../members/robot-tokens.js";
import { hashSecret } from "../secrets.js";
import { revokeLeakedToken } from "../sessions/revoke.js";

/** Returns the id of the credential or invitation that the secret belonged to, or null if it is not known. */
export async function revokeBySecret(core: Core, pasted: string): Promise<string | null> {
  const secret = pasted.trim();
  const handle = (await readAccessToken(core, secret)) ?? hashSecret(secret);
  const tenantId =
    (await findCredential(core.store, handle))?.tenant.id ??
    (await findByToken(core.store, secret))?.tenant_id;
  if (tenantId === undefined) return null;
  return transact(core, [tenantId], null, async (write) => {
    const found = await findCredential(write.db, handle);
    if (found) {
      await revokeCredential(write, found);
      return found.secret.credential_id;
    }
    const invitation = await findByToken(write.db, secret);
    if (invitation) await closeInvitation(write, invitation);
    return invitation?.id ?? null;
  });
}

function revokeCredential(write: Write, { secret, credential }: Resolved): Promise<unknown> {
  switch (credential.kind) {
    case "api_key":
      return revokeKey(write, credential.key);
    case "session":
      // Its key stays: a leaked session token does not expose it.
      return revokeLeakedToken(write, credential.session, secret);
    case "robot":
      return revokeRobotToken(write, credential.token);
    case "login":
      return endLogin(write, credential.login);
  }
}
