// Credits as a list of charges. No balance is kept: each is summed afresh from the list.
import { lineOf, NEVER } from "./authority.js";

function nextRefill(refill, after) {
  const date = new Date(after);
  if (refill === "day") return Date.UTC(date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate() + 1);
  return refill === "month" ? Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1) : NEVER;
}

/** A key's charges count against it for one period, which ends at a refill. */
function periodOf(key, now) {
  if (key.credits && now >= key.period.endsAt) key.period = { endsAt: nextRefill(key.credits.refill, now) };
  return key.period;
}

/** Sets or removes a key's limit. A period under way goes on, until the new refill. */
export function setCredits(key, credits, now) {
  const period = periodOf(key, now) ?? {};
  key.credits = credits;
  key.period = credits && Object.assign(period, { endsAt: nextRefill(credits.refill, now) });
}

export const total = (charges) => charges.reduce((sum, { charged, cost }) => sum + (cost ?? charged), 0);

export const spentBySession = ({ charges }, session) =>
  total(charges.filter((charge) => lineOf(charge.session).includes(session)));

export function keyBudget({ charges }, key, now) {
  if (!key.credits) return null;
  const period = periodOf(key, now);
  const { limit } = key.credits;
  const spent = total(charges.filter((charge) => charge.period === period));
  return { limit, remaining: Math.max(0, limit - spent), resetsAt: period.endsAt };
}

export function sessionBudget(model, session) {
  const limit = session.cap;
  return limit === null
    ? null
    : { limit, remaining: limit - spentBySession(model, session), resetsAt: NEVER };
}

/** Every limit on a caller, from its key down. */
export function budgetsOf(model, { key, session }, now) {
  const ofSessions = lineOf(session).map((one) => sessionBudget(model, one));
  return [key && keyBudget(model, key, now), ...ofSessions].filter(Boolean);
}

/** Infinity where no limit applies. */
export const remainingOf = (model, who, now) =>
  Math.min(...budgetsOf(model, who, now).map(({ remaining }) => remaining));

/** When a caller that is short of `cost` will have it, if it only waits. */
export function affordableAt(model, who, cost, now) {
  const short = budgetsOf(model, who, now).filter(({ remaining }) => remaining < cost);
  return Math.max(...short.map(({ limit, resetsAt }) => (limit < cost ? NEVER : resetsAt)));
}

export function addCharge(model, { key, session }, id, charged, now) {
  const charge = { id, tenant: key.tenant, key, session, charged, at: now, period: periodOf(key, now) };
  model.charges.push(charge);
  return charge;
}
