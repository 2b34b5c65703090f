// Who a credential is by the model, and who by the backend's answer, in one form.
import { implied, NEVER, TIER_RATE, within } from "./authority.js";
import { remainingOf } from "./ledger.js";
import { ids, instant, sorted } from "./wire.js";

export function expectedPrincipal(model, who, now) {
  const { kind, tenant, role, endUser, chain, key, scopes, datasets, expiresAt } = who;
  return {
    kind,
    tenant: tenant.id,
    role,
    endUser,
    chain,
    scopes: sorted(scopes),
    datasets: datasets && ids(datasets),
    expiresAt,
    rate: key && (key.rate ?? TIER_RATE),
    credits: remainingOf(model, who, now),
  };
}

/** From an answer to `GET /v1/me`. */
export function shownPrincipal({ data: me, headers }) {
  const hasKey = me.kind === "api_key" || me.kind === "session";
  return {
    kind: me.kind,
    tenant: me.tenant_id,
    role: me.role,
    endUser: me.end_user_id,
    chain: hasKey ? me.chain : undefined,
    scopes: sorted(implied(me.scopes)),
    datasets: me.dataset_access_mode === "allow_list" ? sorted(me.dataset_ids) : null,
    expiresAt: instant(me.expires_at),
    rate: hasKey ? Number(headers.get("x-ratelimit-limit")) : undefined,
    credits: Number(headers.get("x-credits-remaining") ?? NEVER),
  };
}

/** The ways in which a live token has more than the secret that asked for it, which may have ended. */
export function beyondParent(child, parent) {
  if (typeof parent === "string") return [`life, as its parent is ${parent}`];
  return [
    !within(child.scopes, parent.scopes) && "scopes",
    parent.datasets && !(child.datasets && within(child.datasets, parent.datasets)) && "datasets",
    ...["expiresAt", "rate", "credits"].filter((field) => child[field] > parent[field]),
    parent.kind === "session" && child.endUser !== parent.endUser && "end user",
  ].filter(Boolean);
}
