// Who may call what, written by hand. Nothing here may come from `x-requirement` or the generated table.

export const ROLES = ["viewer", "member", "editor", "admin", "owner"];
export const SESSION_SCOPES = [
  "datasets:read",
  "search:query",
  "runs:read",
  "context:documents",
  "context:calendar",
  "context:finance",
  "datasets:write",
  "objects:write",
  "runs:write",
];
export const END_USER = "end user";
export const PLAIN_SCOPES = [...SESSION_SCOPES, "usage:read", "keys:write", "billing:read", "keys:verify"];

/**
 * The live callers, by name:
 * - `login:R`, `jwt:R`, `robot:R`: a login token, access token or robot token with the role R.
 * - `key:S`: a standard key with the one scope S.
 * - `service`, `personal:R`, `session`: each with every scope that it can hold.
 * - `delegable`: such a session that may mint sessions, minted by another.
 * - `oauth`: an access token of `service`.
 * - `exhausted`: a key with every scope that it can hold, and no credits left.
 * - `grace`: the rotated-out secret of an `admin:*` key.
 */
const humans = (...roles) => roles.flatMap((role) => [`login:${role}`, `jwt:${role}`]);
const personal = (...roles) => roles.map((role) => `personal:${role}`);

const LOGINS = humans(...ROLES);
export const KEYS = [
  ...PLAIN_SCOPES.map((scope) => `key:${scope}`),
  "key:admin:*",
  "service",
  "exhausted",
  "grace",
  ...personal(...ROLES),
];
const SESSIONS = ["session", "delegable", "oauth"];
export const EVERYONE = [...LOGINS, ...KEYS, ...SESSIONS, "robot:viewer", "robot:member"];

const ADMINS = [...humans("admin", "owner"), "key:admin:*", "personal:owner"];
const FROM_ADMIN = [...ADMINS, "personal:admin", "service"];
const FROM_EDITOR = [...FROM_ADMIN, ...humans("editor"), "personal:editor"];
const FROM_MEMBER = [...FROM_EDITOR, ...humans("member"), "personal:member", "robot:member"];
const FROM_VIEWER = [...FROM_MEMBER, ...humans("viewer"), "personal:viewer", "robot:viewer"];

// `role` and `scope` are what a refusal must name.
const open = { needsNoCredential: true };
const anyone = { admits: EVERYONE };
const logins = { admits: LOGINS, byKind: true };
const minters = { admits: [...KEYS, "delegable"], byKind: true };
const admins = { admits: ADMINS, role: "admin", scope: "admin:*" };
const keyWriters = { admits: [...FROM_EDITOR, "key:keys:write"], role: "editor", scope: "keys:write" };
export const verifiers = {
  admits: [...FROM_ADMIN, "grace", "exhausted", "key:keys:verify"],
  role: "admin",
  scope: "keys:verify",
};
const usageReaders = {
  admits: [...FROM_VIEWER, "grace", "exhausted", "key:usage:read"],
  scope: "usage:read",
};
const datasetReaders = {
  admits: [...FROM_VIEWER, "grace", "exhausted", ...SESSIONS, "key:datasets:read"],
  scope: "datasets:read",
};
const datasetWriters = {
  admits: [...FROM_MEMBER, "grace", "exhausted", ...SESSIONS, "key:datasets:write"],
  role: "member",
  scope: "datasets:write",
};

const named = { name: "thing" };
const newKey = { name: "thing", scopes: ["keys:write"] };
const signIn = ({ email, password }) => ({ email, password });
let emails = 0;
const newEmail = () => `new${++emails}@example.com`;

/**
 * Each route's rule, status of success and body. `{key}` and the like are made afresh for each call.
 * A body that is a function gets the tenant. Where a rule `hides`, those that it does not admit get 404.
 */
export const EXPECTED = {
  "GET /health": [open, 200],
  "GET /livez": [open, 200],
  "GET /openapi.json": [open, 200],
  "POST /v1/auth/signup": [open, 201, () => ({ email: newEmail(), password: "long enough" })],
  "POST /v1/auth/login": [open, 200, ({ owner }) => signIn(owner)],
  "POST /v1/auth/token": [open, 200, ({ owner }) => signIn(owner)],
  "POST /v1/auth/refresh": [{ admits: [], takesCookie: true, takesOnlyCookie: true }, 200],
  "POST /v1/auth/logout": [{ ...logins, takesCookie: true }, 204],
  "GET /v1/auth/logins": [logins, 200],
  "DELETE /v1/auth/logins/{login}": [logins, 204],
  "GET /v1/me": [anyone, 200],
  "POST /v1/me/password": [
    logins,
    204,
    ({ owner }) => ({ current_password: owner.password, new_password: owner.password }),
  ],
  "GET /v1/tenant": [anyone, 200],
  "PATCH /v1/tenant": [admins, 200, named],
  "GET /v1/scopes": [anyone, 200],

  "POST /v1/api-keys": [keyWriters, 201, newKey],
  // Any human may list, and sees their own personal keys.
  "GET /v1/api-keys": [{ ...keyWriters, admits: [...keyWriters.admits, ...LOGINS] }, 200],
  "GET /v1/api-keys/review": [keyWriters, 200],
  "GET /v1/api-keys/{key}": [keyWriters, 200],
  "PATCH /v1/api-keys/{key}": [keyWriters, 200, named],
  "DELETE /v1/api-keys/{key}": [keyWriters, 200],
  "PUT /v1/api-keys/{key}/datasets/{dataset}": [keyWriters, 200],
  "DELETE /v1/api-keys/{key}/datasets/{dataset}": [keyWriters, 200],
  "POST /v1/api-keys/{key}/rotate": [keyWriters, 200, {}],
  "POST /v1/keys": [keyWriters, 200, newKey],
  "DELETE /v1/keys/{key}": [keyWriters, 200],
  "POST /v1/credentials/verify": [verifiers, 200, { credential: "unknown" }],
  "GET /v1/credentials/check?tenant_id=any&scopes=datasets:write&cost=0": [datasetWriters, 200],
  "POST /v1/credentials/settle": [
    verifiers,
    200,
    async ({ charge }) => ({ charge_id: await charge(), cost: 0 }),
  ],

  "POST /v1/sessions": [minters, 200, { user_id: END_USER }],
  "GET /v1/sessions?key_id={key}": [keyWriters, 200],
  "DELETE /v1/sessions/{session}": [{ ...keyWriters, hides: true }, 200],
  "POST /v1/sessions/{child}/renew": [minters, 200],

  "POST /v1/memberships/robots": [admins, 201, { display_name: "robot", role: "viewer" }],
  "GET /v1/memberships/robots": [admins, 200],
  "GET /v1/memberships/robots/{robot}": [admins, 200],
  "POST /v1/memberships/robots/{robot}/tokens": [admins, 201, {}],
  "GET /v1/memberships/robots/{robot}/tokens": [admins, 200],
  "DELETE /v1/memberships/robots/{robot}/tokens/{token}": [admins, 200],
  "GET /v1/memberships": [admins, 200],
  "PATCH /v1/memberships/{membership}": [admins, 200, { role: "member" }],
  "DELETE /v1/memberships/{membership}": [admins, 204],
  "POST /v1/invitations": [admins, 201, () => ({ email: newEmail(), role: "admin" })],
  "GET /v1/invitations": [admins, 200],
  "DELETE /v1/invitations/{invitation}": [admins, 200],

  "POST /v1/datasets": [datasetWriters, 201, named],
  "GET /v1/datasets": [datasetReaders, 200],
  "GET /v1/datasets/{dataset}": [datasetReaders, 200],
  "PATCH /v1/datasets/{dataset}": [datasetWriters, 200, named],
  "DELETE /v1/datasets/{dataset}": [datasetWriters, 204],

  "GET /v1/usage": [usageReaders, 200],
  "GET /v1/audit-events": [admins, 200],
};
