import type { Principal, PrincipalKind } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { KeyRow } from "../../store/rows.js";
import type { Resolved } from "../../store/store.js";
import type { Caller, Core } from "../context.js";
import { earlier } from "../lifetime.js";
import { type Refusal, refusal } from "../refusal.js";
import { formatOptionalTime } from "../time.js";
import { cutTo } from "./scopes.js";

/** Says who a stored secret is at this instant, or why it is nobody any more. */
export function identify(core: Core, found: Resolved, now: number): Caller | Refusal {
  const { secret, tenant, key, session, login, token, user, hasDataset } = found;
  const credential = key ?? login ?? token;
  if (
    !credential ||
    credential.revoked_at !== null ||
    session?.revoked_at != null ||
    (credential.user_id !== null && !user)
  ) {
    return refusal("credential_revoked", `This credential was revoked. ${adviceFor(found)}`);
  }

  const generation = session ? session.generation : secret.generation;
  let expiresAt = credential.expires_at;
  if (key && generation !== key.generation) expiresAt = earlier(expiresAt, endOfOldSecret(key, generation));
  if (session) expiresAt = earlier(expiresAt, session.expires_at);
  if (expiresAt !== null && now >= expiresAt) {
    return refusal("credential_expired", `This credential has expired. ${adviceFor(found)}`);
  }

  const inGrace = key !== undefined && generation !== key.generation;
  const principal: Principal = {
    kind: kindOf(found),
    credential_id: secret.credential_id,
    tenant_id: tenant.id,
    user_id: userIdOf(found),
    end_user_id: session ? session.end_user_id : null,
    role: user && !key ? user.role : null,
    // Copies, because the host's code gets these.
    scopes: effectiveScopes(core, found, inGrace).slice(),
    dataset_access_mode: key ? key.dataset_access_mode : "all_available",
    dataset_ids: key ? key.dataset_ids.slice() : [],
    expires_at: formatOptionalTime(expiresAt),
  };
  return { principal, tenant, user, key, login, expiresAt, generation, inGrace, hasDataset };
}

/** The user who answers for a credential. A session belongs to its end user, whoever's key minted it. */
export function userIdOf({ session, key, login, token }: Resolved): string | null {
  return session ? null : ((key ?? login ?? token)?.user_id ?? null);
}

/** Only the secret last replaced has a grace; any older one has ended. */
function endOfOldSecret(key: KeyRow, generation: number): number {
  return generation === key.generation - 1 ? (key.grace_ends_at ?? -Infinity) : -Infinity;
}

function effectiveScopes(
  { scopes: catalog }: Core,
  { key, session, user }: Resolved,
  inGrace: boolean,
): readonly Scope[] {
  if (!key) return user ? catalog.ofRole(user.role) : [];
  let scopes = user ? cutTo(key.scopes, catalog.ofRole(user.role)) : key.scopes;
  // A secret on its way out must not be able to make itself a successor.
  if (inGrace) scopes = catalog.expand(scopes).filter((scope) => scope !== "keys:write");
  return session ? cutTo(session.scopes, scopes) : scopes;
}

function kindOf({ session, key, login }: Resolved): PrincipalKind {
  if (key) return session ? "session" : "api_key";
  return login ? "login" : "robot";
}

function adviceFor(found: Resolved): string {
  return {
    login: "Sign in again.",
    api_key: "Use a current key.",
    session: "Mint a new session with a current key.",
    robot: "Ask an admin for a new robot token.",
  }[kindOf(found)];
}
