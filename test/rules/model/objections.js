// Reasons to refuse a request. Where there are several, any of their answers will do.
import { excesses } from "./authority.js";

export const objection = (status, code, why) => ({ status, code, why });
export const invalid = (why) => objection(400, "invalid_request", why);
export const escalation = (why) => objection(403, "escalation_denied", why);
export const notFound = (why) => objection(404, "not_found", why);
export const conflict = (why) => objection(409, "conflict", why);
export const hidden = (why) => objection([403, 404], undefined, why);
export const wrongKind = (why) => objection(403, "wrong_credential_kind", why);

const lacking = (who) => objection(403, who.role ? "insufficient_role" : "insufficient_scope", "permission");
export const needs = (who, scope) => !who.scopes.includes(scope) && lacking(who);
export const needsAdmin = (who) => !who.isAdmin && objection(403, undefined, "admin");
export const foreign = (who, thing) => thing.tenant !== who.tenant && notFound("other tenant");
export const absent = (who, thing) => foreign(who, thing) || (thing.isRemoved && notFound("removed"));
export const stronger = (who, thing) => excesses(who, thing).map(escalation);

/** Why the caller may not touch a key at all. These come first, so that nothing is learnt of a hidden key. */
export function objectionToTouching(who, key, { adminMay = false } = {}) {
  const isOwn = who.kind === "login" && key.user === who.user;
  if (isOwn) return false;
  if (!who.scopes.includes("keys:write")) return hidden("permission");
  return foreign(who, key) || (key.user && !(adminMay && who.isAdmin) && hidden("personal key"));
}

export const reasons = (objections) => [...new Set(objections.filter(Boolean).map(({ why }) => why))];
