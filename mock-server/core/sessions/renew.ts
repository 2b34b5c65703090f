import type { Session } from "../../../src/generated/models.js";
import { audit } from "../audit.js";
import type { CallerWrite } from "../context.js";
import { enforceQuota } from "../quotas.js";
import { noSuch, Refused, refuse } from "../refusal.js";
import { EXPIRED_RETENTION } from "../time.js";
import { chainOf } from "./chain.js";
import { findSession, parentIdOf } from "./find.js";
import { issueToken, tokenExpiry } from "./token.js";

export async function renewSession(write: CallerWrite, id: string): Promise<Session> {
  const { db, now, caller } = write;
  const session = await findSession(write, id);
  if (parentIdOf(session) !== caller.principal.credential_id) throw new Refused(noSuch("session"));
  if (!chainOf(session, caller.sessions))
    refuse("conflict", "This session was revoked, so it cannot be renewed. Mint a new one if that is meant.");
  if (now >= session.expires_at) await enforceQuota(write, caller.tenant, "sessions");

  const endsAt = tokenExpiry(write, session.ttl_seconds);
  // Never lowered, because earlier tokens last as long as they would have.
  const expires_at = Math.max(session.expires_at, endsAt);
  const generation = Math.max(session.generation, caller.generation);
  await db.update("sessions", id, { expires_at, generation, purge_at: expires_at + EXPIRED_RETENTION });
  await audit(write, "session.renewed", session, session.name === null ? null : { name: session.name });
  return issueToken(write, session, endsAt);
}
