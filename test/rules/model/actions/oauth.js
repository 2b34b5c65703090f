// These send a `form`, in which the caller, always a key, names itself as the client.
import { expect } from "vitest";
import { authorityOf, common, SESSION_SCOPES } from "../authority.js";
import { objection } from "../objections.js";
import { sorted } from "../wire.js";

export function grantToken({ model, caller, who, now, scopes: asked, useDefault, idOf }) {
  const scopes = common(useDefault ? SESSION_SCOPES : common(asked, SESSION_SCOPES), who.scopes);
  const { tenant, key } = who;
  const session = {
    tenant,
    key,
    endUser: null,
    scopes,
    datasets: null,
    ttlSeconds: 900,
    cap: null,
    isDelegable: false,
  };
  return {
    route: "POST /v1/oauth/token",
    form: { grant_type: "client_credentials", ...(!useDefault && { scope: asked.join(" ") }) },
    objections: [scopes.length === 0 && objection(400, "invalid_scope", "scopes")],
    async apply({ access_token: secret, scope }) {
      expect(sorted(scope.split(" ")), "the scopes granted").toEqual(sorted(scopes));
      model.sessions.push(Object.assign(session, { id: await idOf(secret) }));
      const expiresAt = Math.min(now + session.ttlSeconds * 1000, who.expiresAt);
      model.credentials.push({ kind: "session", secret, session, mintedBy: caller, expiresAt });
    },
  };
}

export function introspect({ who, now, payer }) {
  const { state, tenant } = authorityOf(payer, now);
  return {
    route: "POST /v1/oauth/introspect",
    form: { token: payer.secret },
    objections: [!who.scopes.includes("keys:verify") && objection(403, undefined, "permission")],
    apply: ({ active }) =>
      expect(active, `a ${state} token`).toBe(state === "active" && tenant === who.tenant),
  };
}

export function revokeToken({ who, token: { secret, session } }) {
  const isKnown = session.tenant === who.tenant;
  return {
    route: "POST /v1/oauth/revoke",
    form: { token: secret },
    objections: [isKnown && session.key !== who.key && objection(400, undefined, "another client")],
    apply: () => isKnown && Object.assign(session, { isRevoked: true }),
  };
}
