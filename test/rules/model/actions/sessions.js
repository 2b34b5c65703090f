import { expect } from "vitest";
import {
  authorityOf,
  common,
  defaultSessionScopes,
  lineOf,
  reaches,
  SESSION_SCOPES,
  within,
} from "../authority.js";
import {
  absent,
  conflict,
  escalation,
  invalid,
  notFound,
  objection,
  objectionToTouching,
  wrongKind,
} from "../objections.js";
import { ids, instant, sorted } from "../wire.js";

const MAX_DEPTH = 5;
const mayNotMint = (who) => !who.mayMint && wrongKind(who.session ? "not delegable" : "not a key");
const isAtOrAbove = (who, session) =>
  who.key === session.key && (!who.session || lineOf(session).includes(who.session));

function addToken({ model, caller, who, now }, session, answer) {
  const expiresAt = Math.min(now + session.ttlSeconds * 1000, who.expiresAt);
  const token = { kind: "session", secret: answer.token, session, mintedBy: caller, expiresAt };
  model.credentials.push(token);
  expect([answer.id, instant(answer.expires_at), sorted(answer.scopes)], "a new token").toEqual([
    session.id,
    expiresAt,
    sorted(authorityOf(token, now).scopes),
  ]);
}

export function mintSession(input) {
  const { model, who, scopes, datasets, useDefault, endUser, ttlSeconds, cap, isDelegable } = input;
  const session = {
    tenant: who.tenant,
    key: who.key,
    parent: who.session,
    endUser: endUser ?? who.endUser,
    scopes: useDefault ? defaultSessionScopes(who) : scopes,
    datasets,
    ttlSeconds: ttlSeconds ?? 900,
    cap,
    isDelegable,
  };
  return {
    route: "POST /v1/sessions",
    body: {
      user_id: endUser,
      scopes: useDefault ? undefined : scopes,
      dataset_ids: datasets ? ids(datasets) : undefined,
      ttl_seconds: ttlSeconds,
      credits: cap ?? undefined,
      delegable: isDelegable || undefined,
    },
    objections: [
      mayNotMint(who),
      who.session
        ? session.endUser !== who.endUser && escalation("end user")
        : !endUser && invalid("no end user"),
      lineOf(session).length > MAX_DEPTH && objection([400, 403], undefined, "too deep"),
      !within(session.scopes, SESSION_SCOPES) && invalid("not for sessions"),
      !within(session.scopes, who.scopes) && escalation("scopes"),
      ...(datasets ?? []).map((one) => (reaches(who, one) ? absent(who, one) : escalation("datasets"))),
    ],
    exceeds: (later) => !within(session.scopes, later.scopes),
    apply(answer) {
      model.sessions.push(Object.assign(session, { id: answer.id }));
      addToken(input, session, answer);
    },
  };
}

export function renewSession(input) {
  const { who, session } = input;
  const scopes = common(session.scopes, who.scopes);
  const isParent = who.key === session.key && who.session === session.parent;
  return {
    route: `POST /v1/sessions/${session.id}/renew`,
    objections: [
      mayNotMint(who),
      isParent ? session.isRevoked && conflict("revoked") : notFound("not its parent"),
    ],
    exceeds: (later) => !within(scopes, later.scopes),
    apply: (answer) => addToken(input, session, answer),
  };
}

export const revokeSession = ({ who, session }) => ({
  route: `DELETE /v1/sessions/${session.id}`,
  objections: [!isAtOrAbove(who, session) && objectionToTouching(who, session.key, { adminMay: true })],
  apply: () => Object.assign(session, { isRevoked: true }),
});

export function listSessions({ model, who, key, useDefault }) {
  const ofKey = useDefault ? who.key : key;
  const isOwn = ofKey === who.key;
  return {
    route: `GET /v1/sessions?status=all${useDefault ? "" : `&key_id=${key.id}`}`,
    objections: [ofKey ? !isOwn && objectionToTouching(who, ofKey, { adminMay: true }) : invalid("no key")],
    lists: model.sessions.filter((one) =>
      isOwn ? isAtOrAbove(who, one) && one !== who.session : one.key === ofKey,
    ),
  };
}
