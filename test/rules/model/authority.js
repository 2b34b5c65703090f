// Who a credential is, and what it may do. Plain data in and out; it shares no code or table with the backend.

export const ROLES = ["viewer", "member", "editor", "admin", "owner"];
const SESSION_READS = [
  "datasets:read",
  "search:query",
  "runs:read",
  "context:documents",
  "context:calendar",
  "context:finance",
];
const WRITES = ["datasets:write", "objects:write", "runs:write"];
const ADDED_BY_ROLE = [
  [...SESSION_READS, "usage:read"],
  WRITES,
  ["keys:write"],
  ["billing:read", "keys:verify"],
  ["admin:*"],
];
export const SCOPES = ADDED_BY_ROLE.flat();
export const SESSION_SCOPES = [...SESSION_READS, ...WRITES];
export const NEVER = Number.POSITIVE_INFINITY;

export const scopesOfRole = (role) => ADDED_BY_ROLE.slice(0, ROLES.indexOf(role) + 1).flat();
export const implied = (scopes) => (scopes.includes("admin:*") ? SCOPES : scopes);
export const common = (these, those) => these.filter((item) => those.includes(item));
export const within = (these, those) => these.every((item) => those.includes(item));
export const defaultSessionScopes = (who) => common(who.scopes, SESSION_READS);

/** `datasets` is null for every dataset, or a list. */
function keyAuthority({ key, endsAt }) {
  let scopes = implied(key.scopes);
  if (key.user) scopes = common(scopes, scopesOfRole(key.user.role));
  const isInGrace = endsAt !== NEVER;
  if (isInGrace) scopes = scopes.filter((scope) => scope !== "keys:write" && scope !== "admin:*");
  return {
    kind: "api_key",
    tenant: key.tenant,
    role: null,
    scopes,
    datasets: key.datasets,
    isAdmin: scopes.includes("admin:*"),
    isRevoked: key.isRevoked || Boolean(key.user?.isRemoved),
    expiresAt: Math.min(key.expiresAt, endsAt),
  };
}

function sessionAuthority(session) {
  const parent = keyAuthority(session.mintedBy);
  return {
    ...parent,
    kind: "session",
    scopes: common(session.scopes, parent.scopes),
    isAdmin: false,
    expiresAt: Math.min(session.expiresAt, parent.expiresAt),
  };
}

function roleAuthority({ kind, user, isRevoked, expiresAt }) {
  return {
    kind,
    tenant: user.tenant,
    user,
    role: user.role,
    scopes: scopesOfRole(user.role),
    datasets: null,
    isAdmin: user.role === "admin" || user.role === "owner",
    isRevoked: Boolean(isRevoked || user.isRemoved),
    expiresAt,
  };
}

/** What a credential amounts to at `now`. `state` is `active`, `expired` or `revoked`. */
export function authorityOf(credential, now) {
  const resolve = { api_key: keyAuthority, session: sessionAuthority }[credential.kind] ?? roleAuthority;
  const who = resolve(credential);
  return { ...who, state: who.isRevoked ? "revoked" : now >= who.expiresAt ? "expired" : "active" };
}

export const reaches = (who, dataset) => who.datasets === null || who.datasets.includes(dataset);

export const outlives = (who, expiresAt) => who.kind === "api_key" && expiresAt > who.expiresAt;

/** The ways in which a key is stronger than the caller. */
export function excesses(who, key) {
  const isWider = key.datasets === null ? who.datasets !== null : !key.datasets.every((d) => reaches(who, d));
  return [
    !within(key.scopes, who.scopes) && "scopes",
    isWider && "datasets",
    outlives(who, key.expiresAt) && "expiry",
  ].filter(Boolean);
}
