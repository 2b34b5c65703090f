import type { Principal, PrincipalKind } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { KeyRow, SessionRow } from "../../store/rows.js";
import type { Resolved } from "../../store/store.js";
import type { Caller, Core } from "../context.js";
import { earlier, endOfSecret } from "../lifetime.js";
import { type Refusal, refusal } from "../refusal.js";
import { chainOf, datasetsOf, endOfChain, endOfFirstToken, scopesOf } from "../sessions/chain.js";
import { formatOptionalTime } from "../time.js";
import { cutTo } from "./scopes.js";

const NO_SESSIONS: readonly SessionRow[] = [];

/** Says who a stored secret is at this instant, or why it is nobody any more. */
export function identify(core: Core, found: Resolved, now: number): Caller | Refusal {
  const { secret, tenant, key, session, login, token, user, hasDataset } = found;
  const credential = key ?? login ?? token;
  const sessions = session ? chainOf(session, found.ancestors ?? []) : NO_SESSIONS;
  if (
    !credential ||
    !sessions ||
    credential.revoked_at !== null ||
    secret.revoked_at !== null ||
    (credential.user_id !== null && !user)
  ) {
    return refusal("credential_revoked", `This credential was revoked. ${adviceFor(found)}`);
  }

  const { generation } = secret;
  let expiresAt = key ? endOfSecret(key, generation) : credential.expires_at;
  if (key && session)
    expiresAt = earlier(
      earlier(expiresAt, secret.expires_at ?? endOfFirstToken(session)),
      endOfChain(key, sessions),
    );
  if (expiresAt !== null && now >= expiresAt) {
    return refusal("credential_expired", `This credential has expired. ${adviceFor(found)}`);
  }
  if (tenant.suspended_at !== null) return tenantSuspended();
  if (key && key.suspended_at !== null)
    return refusal(
      "credential_suspended",
      "This key is suspended, and its sessions with it. Have it resumed.",
    );

  const inGrace = key !== undefined && generation !== key.generation;
  const scopes = key ? scopesOfKey(core, key, found, inGrace) : user ? core.scopes.ofRole(user.role) : [];
  const datasets = key ? datasetsOf(key, sessions) : null;
  const principal: Principal = {
    kind: kindOf(found),
    credential_id: secret.credential_id,
    tenant_id: tenant.id,
    user_id: userIdOf(found),
    end_user_id: session ? session.end_user_id : null,
    role: user && !key ? user.role : null,
    // Copies, because the host's code gets these.
    scopes: scopesOf(scopes, sessions).slice(),
    dataset_access_mode: datasets ? "allow_list" : "all_available",
    dataset_ids: datasets ? datasets.slice() : [],
    expires_at: formatOptionalTime(expiresAt),
    metadata: key?.metadata ? { ...key.metadata } : {},
    chain: session ? [credential.id, ...session.ancestor_ids, session.id] : [credential.id],
    charge_id: null,
  };
  return { principal, tenant, user, key, sessions, login, expiresAt, generation, inGrace, hasDataset };
}

export function tenantSuspended(): Refusal {
  return refusal("credential_suspended", "This tenant is suspended. Ask whoever runs the server.");
}

/** The user who answers for a credential. A session belongs to its end user, whoever's key minted it. */
export function userIdOf({ session, key, login, token }: Resolved): string | null {
  return session ? null : ((key ?? login ?? token)?.user_id ?? null);
}

/** What a key may do now: a personal one, no more than its user's role. */
export function scopesOfKey(
  { scopes: catalog }: Core,
  key: KeyRow,
  { user }: Pick<Resolved, "user">,
  inGrace = false,
): readonly Scope[] {
  const scopes = user ? cutTo(key.scopes, catalog.ofRole(user.role)) : key.scopes;
  // A secret on its way out must not be able to make itself a successor.
  return inGrace ? catalog.expand(scopes).filter((scope) => scope !== "keys:write") : scopes;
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
