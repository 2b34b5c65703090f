import { transactAs } from "../access/admit.js";
import type { Admission } from "../access/attempt.js";
import type { Core } from "../context.js";
import { hashSecret } from "../secrets.js";
import { revokeSession } from "../sessions/revoke.js";
import { OAuthRefused } from "./refusal.js";

/** RFC 7009. An unknown token is no error, and another tenant's is unknown. */
export async function revokeToken(core: Core, client: Admission, token: string): Promise<void> {
  const { tenant, principal } = client.caller;
  const found = await core.store.resolve(hashSecret(token));
  if (found?.tenant.id !== tenant.id) return;
  if (found.credential.kind !== "session")
    throw new OAuthRefused("unsupported_token_type", "This is not an access token, so it was not revoked.");
  const { session } = found.credential;
  if (session.key_id !== principal.credential_id)
    throw new OAuthRefused("invalid_grant", "This token was given to another client, so it was not revoked.");
  // Checked before taking the tenant's lock, so that repeated revocations do not hold up its other changes.
  if (session.revoked_at !== null) return;

  await transactAs(core, client, async (write) => {
    const current = await write.db.get("sessions", session.id);
    if (current) await revokeSession(write, current);
  });
}
