import type { Session, SessionInput } from "../../src/generated/models.js";
import type { Scope } from "../../src/scopes.js";
import { demand } from "./access/decide.js";
import { audit } from "./audit.js";
import type { CallerWrite } from "./context.js";
import { storeSecret } from "./issue.js";
import { refuseInput } from "./refusal.js";
import { newId, newSecret } from "./secrets.js";
import { formatTime, MINUTE, REMEMBER_EXPIRED } from "./time.js";

const SESSION_LIFETIME = 15 * MINUTE;

export async function createSession(write: CallerWrite, input: SessionInput): Promise<Session> {
  const { core, db, now, caller } = write;
  const scopes = input.scopes ? requestedScopes(write, input.scopes) : defaultScopes(write);
  const expiresAt = Math.min(now + SESSION_LIFETIME, caller.expiresAt ?? Infinity);
  const session = {
    id: newId(core, "ses"),
    key_id: caller.principal.credential_id,
    generation: caller.generation,
    end_user_id: input.user_id,
    scopes,
    expires_at: expiresAt,
    revoked_at: null,
    purge_at: expiresAt + REMEMBER_EXPIRED,
  };
  const token = newSecret(core, "session");
  await db.insert("sessions", session);
  await storeSecret(write, token, "session", session, expiresAt);
  await audit(
    write,
    "session.created",
    { id: session.id, tenant_id: caller.tenant.id },
    { end_user_id: input.user_id },
  );
  return { object: "session", token, expires_at: formatTime(expiresAt), scopes: [...scopes] };
}

function requestedScopes(write: CallerWrite, requested: readonly Scope[]): Scope[] {
  const scopes = write.core.scopes.read(requested);
  demand(write, { covers: { scopes } });
  const barred = scopes.find((scope) => !write.core.scopes.get(scope)?.session);
  return barred ? refuseInput("scopes", `holds ${barred}, which a session may never have`) : scopes;
}

function defaultScopes({ core: { scopes }, caller }: CallerWrite): Scope[] {
  return scopes
    .expand(caller.principal.scopes)
    .filter((scope) => scopes.get(scope)?.readOnly && scopes.get(scope)?.session);
}
