// What differs between the kinds of credential. The compiler asks for an entry for each kind in the spec.
import type { PrincipalKind, Role } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { Credential } from "../../store/credential.js";
import type { Resolved } from "../../store/resolve.js";
import type { KeyRow, LoginRow, SessionRow, UserRow } from "../../store/rows.js";
import type { Core } from "../context.js";
import { earlier, secretExpiry } from "../lifetime.js";
import { chainExpiry, chainOf, datasetsOf, firstTokenExpiry, scopesOf } from "../sessions/chain.js";
import { intersect } from "./scopes.js";

/** What a credential allows at this moment, and the rows that it comes from. */
export interface Access {
  expiresAt: number | null;
  role: Role | null;
  scopes: readonly Scope[];
  /** Null is every dataset. */
  datasets: readonly string[] | null;
  /** Whether the secret has been rotated, and works only until its grace period ends. */
  inGrace: boolean;
  /** For a key, and for a session its key. */
  key: KeyRow | undefined;
  /** For a session, its ancestors from the top down and then itself. Otherwise empty. */
  sessions: readonly SessionRow[];
  login: LoginRow | undefined;
}

interface KindRules<Kind extends PrincipalKind> {
  /** Its name in error messages. */
  name: string;
  /** What an error message advises once it is revoked or expired. */
  advice: string;
  /** Whether its requests are made in the name of the user that it belongs to. */
  actsAsUser: boolean;
  /** The kind that its requests are reported under. */
  countsAs: PrincipalKind;
  /** Requests a minute for it alone. If null, the tier's limit applies, and a user's credentials share it. */
  fixedRateLimit: number | null;
  /** What it allows now. Undefined if a row specific to this kind, such as a parent session, was revoked. */
  access(core: Core, credential: Credential<Kind>, found: Resolved): Access | undefined;
}

const NO_SESSIONS: readonly SessionRow[] = [];

export const KINDS: { [Kind in PrincipalKind]: KindRules<Kind> } = {
  api_key: {
    name: "an API key",
    advice: "Use a current key.",
    actsAsUser: true,
    countsAs: "api_key",
    fixedRateLimit: null,
    access: (core, { key }, found) =>
      keyAccess(core, key, NO_SESSIONS, found, secretExpiry(key, found.secret.generation)),
  },
  session: {
    name: "a session token",
    advice: "Mint a new session with a current key.",
    // It acts for its end user, even if a personal key minted it.
    actsAsUser: false,
    countsAs: "api_key",
    fixedRateLimit: null,
    access(core, { key, session, ancestors }, found) {
      const chain = chainOf(session, ancestors);
      if (!chain) return undefined;
      const { generation, expires_at } = found.secret;
      const tokenExpiry = earlier(secretExpiry(key, generation), expires_at ?? firstTokenExpiry(session));
      return keyAccess(core, key, chain, found, earlier(tokenExpiry, chainExpiry(key, chain)));
    },
  },
  robot: {
    name: "a robot token",
    advice: "Ask an admin for a new robot token.",
    actsAsUser: true,
    countsAs: "robot",
    fixedRateLimit: null,
    access: (core, { token }, { user }) => user && roleAccess(core, user, token.expires_at, undefined),
  },
  login: {
    name: "a login",
    advice: "Sign in again.",
    actsAsUser: true,
    countsAs: "login",
    // Not shared, so that a stolen login cannot use up the rate limit that its owner needs to revoke it.
    fixedRateLimit: 1000,
    access: (core, { login }, { user }) => user && roleAccess(core, user, login.expires_at, login),
  },
};

export function accessOf<Kind extends PrincipalKind>(
  core: Core,
  credential: Credential<Kind>,
  found: Resolved,
): Access | undefined {
  return KINDS[credential.kind].access(core, credential, found);
}

function keyAccess(
  core: Core,
  key: KeyRow,
  sessions: readonly SessionRow[],
  { secret, user }: Resolved,
  expiresAt: number | null,
): Access {
  const inGrace = secret.generation !== key.generation;
  const scopes = scopesOf(scopesOfKey(core, key, user, inGrace), sessions);
  const datasets = datasetsOf(key, sessions);
  return { expiresAt, role: null, scopes, datasets, inGrace, key, sessions, login: undefined };
}

function roleAccess(
  core: Core,
  { role }: UserRow,
  expiresAt: number | null,
  login: LoginRow | undefined,
): Access {
  const scopes = core.scopes.ofRole(role);
  return {
    expiresAt,
    role,
    scopes,
    datasets: null,
    inGrace: false,
    key: undefined,
    sessions: NO_SESSIONS,
    login,
  };
}

/** What a key may do now. A personal key never has more than its user's role. */
export function scopesOfKey(
  { scopes: catalog }: Core,
  key: KeyRow,
  user: UserRow | undefined,
  inGrace = false,
): readonly Scope[] {
  const scopes = user ? intersect(key.scopes, catalog.ofRole(user.role)) : key.scopes;
  // A rotated secret must not be able to make itself a new key during its grace period.
  return inGrace ? catalog.expand(scopes).filter((scope) => scope !== "keys:write") : scopes;
}
