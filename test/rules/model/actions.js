// What each action must do. One gives its `route` and `body`, the `objections` to it (none: it must
// succeed), and `apply`, which makes the same change to the model. `exceeds` says whether what it made
// has since become stronger than a caller.
import {
  common,
  defaultSessionScopes,
  excesses,
  NEVER,
  outlives,
  reaches,
  SESSION_SCOPES,
  scopesOfRole,
  within,
} from "./authority.js";

const objection = (status, code, why) => ({ status, code, why });
const invalid = (why) => objection(400, "invalid_request", why);
const escalation = (why) => objection(403, "escalation_denied", why);
const notFound = (why) => objection(404, "not_found", why);
const conflict = (why) => objection(409, "conflict", why);

const lacking = (who) => objection(403, who.role ? "insufficient_role" : "insufficient_scope", "permission");
const needs = (who, scope) => !who.scopes.includes(scope) && lacking(who);
const needsAdmin = (who) => !who.isAdmin && objection(403, undefined, "admin");
const foreign = (who, thing) => thing.tenant !== who.tenant && notFound("other tenant");
const absent = (who, thing) => foreign(who, thing) || (thing.isRemoved && notFound("removed"));
const stronger = (who, key) => excesses(who, key).map(escalation);

const time = (at) => (at === NEVER ? null : new Date(at).toISOString());
const reachOnWire = (datasets) =>
  datasets
    ? { dataset_access_mode: "allow_list", dataset_ids: datasets.map(({ id }) => id) }
    : { dataset_access_mode: "all_available" };

function objectionsToShape(who, key) {
  const isWildcard = key.scopes.includes("admin:*");
  return [
    isWildcard && key.kind === "service" && invalid("wildcard service key"),
    isWildcard && key.datasets && invalid("wildcard with a list"),
    ...(key.datasets ?? []).map((dataset) => absent(who, dataset)),
    ...stronger(who, key),
  ];
}

/** Why the caller may not touch a key at all. These come first, so that nothing is learnt of a hidden key. */
function objectionToTouching(who, key, { adminMay = false } = {}) {
  const isOwn = who.kind === "login" && key.user === who.user;
  if (isOwn) return false;
  if (!who.scopes.includes("keys:write")) return objection([403, 404], undefined, "permission");
  if (key.tenant !== who.tenant) return notFound("other tenant");
  return key.user && !(adminMay && who.isAdmin) && objection([403, 404], undefined, "personal key");
}

function objectionsToChange(who, key, now, more) {
  const first = objectionToTouching(who, key);
  // A request may also be wrong in itself, which says nothing about the key.
  if (first) return [first, ...more.filter((other) => other?.status === 400)];
  const isActive = !key.isRevoked && !key.user?.isRemoved && now < key.expiresAt;
  return [...stronger(who, key), !isActive && conflict("inactive key"), ...more];
}

function changeOfList(method, change) {
  return ({ who, now, key, dataset }) => ({
    route: `${method} /v1/api-keys/${key.id}/datasets/${dataset.id}`,
    objections: [
      method === "PUT" && !reaches(who, dataset) && escalation("datasets"),
      ...objectionsToChange(who, key, now, [
        key.datasets === null && conflict("all datasets"),
        absent(who, dataset),
      ]),
    ],
    apply: () => Object.assign(key, { datasets: change(key.datasets, dataset) }),
  });
}

const without = (list, item) => list.filter((other) => other !== item);

export const actions = {
  createKey({ model, who, kind, scopes, datasets, expiresAt }) {
    const user = kind === "personal" ? who.user : undefined;
    const key = { tenant: who.tenant, kind, user, scopes, datasets, expiresAt, isRevoked: false };
    const mayNot =
      kind === "personal"
        ? who.kind !== "login" && objection(403, undefined, "personal key")
        : needs(who, "keys:write");
    return {
      route: "POST /v1/api-keys",
      body: { name: "key", kind, scopes, ...reachOnWire(datasets), expires_at: time(expiresAt) },
      objections: [mayNot, ...objectionsToShape(who, key)],
      exceeds: (later) => excesses(later, key).length > 0,
      apply({ api_key_id, secret }) {
        model.keys.push(Object.assign(key, { id: api_key_id }));
        model.credentials.push({ kind: "api_key", secret, key, endsAt: NEVER });
      },
    };
  },

  updateKey({ who, now, key, field, ...wanted }) {
    const change = { [field]: wanted[field] };
    return {
      route: `PATCH /v1/api-keys/${key.id}`,
      body: {
        scopes: { scopes: wanted.scopes },
        datasets: reachOnWire(wanted.datasets),
        expiresAt: { expires_at: time(wanted.expiresAt) },
      }[field],
      objections: objectionsToChange(who, key, now, objectionsToShape(who, { ...key, ...change })),
      apply: () => Object.assign(key, change),
    };
  },

  grant: changeOfList("PUT", (list, dataset) => [...without(list, dataset), dataset]),
  ungrant: changeOfList("DELETE", without),

  rotate: ({ model, caller, who, now, key, graceSeconds }) => ({
    route: `POST /v1/api-keys/${key.id}/rotate`,
    body: { grace_seconds: graceSeconds },
    objections: objectionsToChange(who, key, now, [
      caller.key === key && graceSeconds === 0 && invalid("locks itself out"),
    ]),
    apply({ secret }) {
      for (const old of model.credentials.filter((credential) => credential.key === key)) {
        old.endsAt = old.endsAt === NEVER ? now + graceSeconds * 1000 : Math.min(old.endsAt, now);
      }
      model.credentials.push({ kind: "api_key", secret, key, endsAt: NEVER });
    },
  }),

  revokeKey: ({ who, key }) => ({
    route: `DELETE /v1/api-keys/${key.id}`,
    objections: [objectionToTouching(who, key, { adminMay: true })],
    apply: () => Object.assign(key, { isRevoked: true }),
  }),

  mintSession({ model, caller, who, now, scopes: asked, useDefault }) {
    const scopes = useDefault ? defaultSessionScopes(who) : asked;
    return {
      route: "POST /v1/sessions",
      body: { user_id: "end user", scopes: useDefault ? undefined : asked },
      objections: [
        who.kind !== "api_key" && objection(403, "wrong_credential_kind", "not a key"),
        !within(scopes, SESSION_SCOPES) && invalid("not for sessions"),
        !within(scopes, who.scopes) && escalation("scopes"),
      ],
      exceeds: (later) => !within(scopes, later.scopes),
      apply({ token }) {
        const expiresAt = Math.min(now + 15 * 60_000, who.expiresAt);
        model.credentials.push({ kind: "session", secret: token, mintedBy: caller, scopes, expiresAt });
      },
    };
  },

  createRobotToken: ({ model, who, robot, expiresAt }) => ({
    route: `POST /v1/memberships/robots/${robot.id}/tokens`,
    body: { expires_at: time(expiresAt) },
    objections: [needsAdmin(who), absent(who, robot), outlives(who, expiresAt) && escalation("expiry")],
    apply: ({ token, token_id }) =>
      model.credentials.push({ kind: "robot", secret: token, id: token_id, user: robot, expiresAt }),
  }),

  revokeRobotToken: ({ who, robotToken }) => ({
    route: `DELETE /v1/memberships/robots/${robotToken.user.id}/tokens/${robotToken.id}`,
    objections: [needsAdmin(who), foreign(who, robotToken.user)],
    apply: () => Object.assign(robotToken, { isRevoked: true }),
  }),

  changeRole: ({ who, user, role }) => ({
    route: `PATCH /v1/memberships/${user.membershipId}`,
    body: { role },
    objections: [
      needsAdmin(who),
      absent(who, user) || (user.role === "owner" && escalation("owner")),
      role === "owner" && invalid("owner"),
      user.isRobot && !within(scopesOfRole(role), scopesOfRole("member")) && invalid("robot's role"),
    ],
    apply: () => Object.assign(user, { role }),
  }),

  removeMember: ({ who, user }) => ({
    route: `DELETE /v1/memberships/${user.membershipId}`,
    objections: [needsAdmin(who), absent(who, user) || (user.role === "owner" && escalation("owner"))],
    apply: () => Object.assign(user, { isRemoved: true }),
  }),

  logout: ({ caller, who }) => ({
    route: "POST /v1/auth/logout",
    objections: [who.kind !== "login" && objection(403, "wrong_credential_kind", "not a login")],
    apply: () => Object.assign(caller, { isRevoked: true }),
  }),

  createDataset: ({ model, who }) => ({
    route: "POST /v1/datasets",
    body: { name: "dataset" },
    objections: [needs(who, "datasets:write"), who.datasets && objection(403, "dataset_denied", "list")],
    apply: ({ dataset_id }) => model.datasets.push({ id: dataset_id, tenant: who.tenant }),
  }),

  deleteDataset: ({ model, who, dataset }) => ({
    route: `DELETE /v1/datasets/${dataset.id}`,
    objections: objectionsToUse(who, "datasets:write", dataset),
    apply() {
      dataset.isRemoved = true;
      for (const key of model.keys) key.datasets &&= without(key.datasets, dataset);
    },
  }),

  readDataset: ({ who, dataset }) => ({
    route: `GET /v1/datasets/${dataset.id}`,
    objections: objectionsToUse(who, "datasets:read", dataset),
  }),

  listDatasets: ({ model, who }) => ({
    route: "GET /v1/datasets",
    objections: [needs(who, "datasets:read")],
    lists: common(model.datasets, who.datasets ?? model.datasets).filter((dataset) => !absent(who, dataset)),
  }),

  listKeys: ({ model, who }) => ({
    route: "GET /v1/api-keys?status=all",
    objections: [who.kind !== "login" && needs(who, "keys:write")],
    lists: model.keys.filter((key) => !objectionToTouching(who, key, { adminMay: true })),
  }),

  readAuditLog: ({ who }) => ({ route: "GET /v1/audit-events", objections: [needsAdmin(who)] }),
};

function objectionsToUse(who, scope, dataset) {
  const isOffList = !reaches(who, dataset) && objection(403, "dataset_denied", "list");
  return [needs(who, scope), absent(who, dataset), isOffList];
}
