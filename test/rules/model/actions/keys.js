import { DAY } from "../../../support/world.js";
import {
  authorityOfKey,
  common,
  excesses,
  MANAGING,
  NEVER,
  reaches,
  TIER_RATE,
  without,
} from "../authority.js";
import { setCredits } from "../ledger.js";
import {
  absent,
  conflict,
  escalation,
  invalid,
  needs,
  objection,
  objectionToTouching,
  stronger,
} from "../objections.js";
import { reachOnWire, time } from "../wire.js";

function objectionsToShape(who, key) {
  const isWildcard = key.scopes.includes("admin:*");
  const manages = common(key.scopes, MANAGING).length > 0;
  return [
    isWildcard && key.kind === "service" && invalid("wildcard service key"),
    isWildcard && key.datasets && invalid("wildcard with a list"),
    manages && key.credits && invalid("manager with credits"),
    manages && key.rate && invalid("manager with a rate"),
    key.rate > TIER_RATE && invalid("above the tier"),
    ...(key.datasets ?? []).map((dataset) => absent(who, dataset)),
    ...stronger(who, key),
  ];
}

function againstPolicy({ tenant, createdAt, expiresAt }) {
  const { requiresExpiry, maxDays } = tenant.policy;
  const isTooLong = (requiresExpiry && expiresAt === NEVER) || expiresAt > createdAt + maxDays * DAY;
  return isTooLong && objection(400, undefined, "policy");
}

const ended = (key, now) =>
  ["revoked", "expired"].includes(authorityOfKey(key, now).state) && conflict("inactive key");

function objectionsToChange(who, key, now, more, exceptions) {
  const first = objectionToTouching(who, key, exceptions);
  // A request may also be wrong in itself, which says nothing about the key.
  if (first) return [first, ...more.filter((other) => other?.status === 400)];
  return [...stronger(who, key), ended(key, now), ...more];
}

export function createKey({ model, who, now, kind, scopes, datasets, expiresAt, credits, rate, useFlat }) {
  const user = kind === "personal" ? who.user : undefined;
  const key = { tenant: who.tenant, kind, user, scopes, datasets, expiresAt, rate, createdAt: now };
  setCredits(key, credits, now);
  const mayNot =
    kind === "personal"
      ? who.kind !== "login" && objection(403, undefined, "personal key")
      : needs(who, "keys:write");
  const isFlat = useFlat && kind === "service" && !datasets;
  const body = { name: "key", scopes, expires_at: time(expiresAt), credits, requests_per_minute: rate };
  return {
    route: isFlat ? "POST /v1/keys" : "POST /v1/api-keys",
    body: isFlat ? body : { ...body, kind, ...reachOnWire(datasets) },
    objections: [mayNot, againstPolicy(key), ...objectionsToShape(who, key)],
    exceeds: (later) => excesses(later, key).length > 0,
    apply({ api_key_id, id, secret }) {
      model.keys.push(Object.assign(key, { id: api_key_id ?? id, isSuspended: false }));
      model.credentials.push({ kind: "api_key", secret, key, endsAt: NEVER });
    },
  };
}

export function updateKey({ who, now, key, field, alsoSuspend, ...wanted }) {
  const change = { [field]: wanted[field] };
  const changed = { ...key, ...change };
  const body = {
    scopes: (scopes) => ({ scopes }),
    datasets: reachOnWire,
    expiresAt: (at) => ({ expires_at: time(at) }),
    credits: (credits) => ({ credits }),
    rate: (rate) => ({ requests_per_minute: rate }),
  }[field](wanted[field]);
  return {
    route: `PATCH /v1/api-keys/${key.id}`,
    // Suspending needs no cover, which must not extend to a change that comes with it.
    body: { ...body, suspended: alsoSuspend || undefined },
    objections: objectionsToChange(who, key, now, [
      changed.expiresAt !== key.expiresAt && againstPolicy(changed),
      ...objectionsToShape(who, changed),
    ]),
    apply() {
      if (field === "credits") setCredits(key, wanted.credits, now);
      else Object.assign(key, change);
      key.isSuspended ||= alsoSuspend;
    },
  };
}

export const suspend = ({ who, now, key }) => ({
  route: `PATCH /v1/api-keys/${key.id}`,
  body: { suspended: true },
  objections: [objectionToTouching(who, key, { adminMay: true }) || ended(key, now)],
  apply: () => Object.assign(key, { isSuspended: true }),
});

export const resume = ({ who, now, key }) => ({
  route: `PATCH /v1/api-keys/${key.id}`,
  body: { suspended: false },
  objections: objectionsToChange(who, key, now, [], { adminMay: true }),
  apply: () => Object.assign(key, { isSuspended: false }),
});

function changeOfList(method, change) {
  return ({ who, now, key, dataset }) => ({
    route: `${method} /v1/api-keys/${key.id}/datasets/${dataset.id}`,
    objections: [
      !reaches(who, dataset) && escalation("datasets"),
      ...objectionsToChange(who, key, now, [
        key.datasets === null && conflict("all datasets"),
        reaches(who, dataset) && absent(who, dataset),
      ]),
    ],
    apply: () => Object.assign(key, { datasets: change(key.datasets, dataset) }),
  });
}

export const grant = changeOfList("PUT", (list, dataset) => [...without(list, dataset), dataset]);
export const ungrant = changeOfList("DELETE", without);

export const rotate = ({ model, caller, who, now, key, graceSeconds }) => ({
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
});

export const revokeKey = ({ who, key, useFlat }) => ({
  route: `DELETE /v1/${useFlat ? "keys" : "api-keys"}/${key.id}`,
  objections: [objectionToTouching(who, key, { adminMay: true })],
  apply: () => Object.assign(key, { isRevoked: true }),
});

export const listKeys = ({ model, who }) => ({
  route: "GET /v1/api-keys?status=all",
  objections: [who.kind !== "login" && needs(who, "keys:write")],
  lists: [...model.keys, who.tenant.auditor].filter(
    (key) => !objectionToTouching(who, key, { adminMay: true }),
  ),
});
