import type { Charge, MeteredRequest } from "../metered-request.js";
import type { ActivityRow, ChargeRow, SessionCounters } from "../rows.js";
import { addToDay, returnToDay } from "./days.js";

interface Accounts {
  activity: ActivityRow;
  sessions: readonly (SessionCounters | undefined)[];
}

/** What was spent in an earlier period does not count, so a refill needs no write. */
export function keyCreditsLeft(
  credits: MeteredRequest["credits"],
  activity: ActivityRow | undefined,
): number | null {
  if (!credits) return null;
  const spent = activity && activity.credits_period >= credits.period ? activity.credits_spent : 0;
  return Math.max(0, credits.limit - spent);
}

export function sessionCreditsLeft(request: MeteredRequest, { sessions }: Accounts): number | null {
  let least: number | null = null;
  for (let at = 0; at < request.sessions.length; at++) {
    const limit = request.sessions[at]?.limit ?? null;
    if (limit !== null) least = Math.min(least ?? limit, Math.max(0, limit - (sessions[at]?.spent ?? limit)));
  }
  return least;
}

export function hasCredits(request: MeteredRequest, accounts: Accounts, cost: number): boolean {
  return (
    cost <= (keyCreditsLeft(request.credits, accounts.activity) ?? cost) &&
    cost <= (sessionCreditsLeft(request, accounts) ?? cost)
  );
}

export function takeCredits(
  request: MeteredRequest,
  { activity, sessions }: Accounts,
  { id, cost, purgeAt }: Charge,
): ChargeRow {
  if (request.credits) {
    if (request.credits.period > activity.credits_period) {
      activity.credits_period = request.credits.period;
      activity.credits_spent = 0;
    }
    activity.credits_spent += cost;
  }
  activity.credit_days = addToDay(activity.credit_days, Math.max(request.day, activity.day), [cost]);
  for (const session of sessions) if (session) session.spent += cost;
  return {
    id,
    tenant_id: request.tenantId,
    key_id: request.id,
    session_ids: request.sessions.map((session) => session.id),
    cost,
    period: request.credits ? activity.credits_period : null,
    day: Math.max(request.day, activity.day),
    settled_cost: null,
    purge_at: purgeAt,
  };
}

/** The logic of `Store.settle`, shared by both stores. `sessions` are those of the charge, in its order. */
export function settleCharge(
  charge: ChargeRow,
  cost: number,
  { activity, sessions }: Partial<Accounts>,
): void {
  if (charge.settled_cost !== null) return;
  charge.settled_cost = cost;
  const returned = charge.cost - cost;
  if (activity) {
    if (activity.credits_period === charge.period) activity.credits_spent -= returned;
    activity.credit_days = returnToDay(activity.credit_days, 2, charge.day, returned);
  }
  for (const session of sessions ?? []) if (session) session.spent -= returned;
  const presented = sessions?.at(-1);
  if (presented) presented.days = returnToDay(presented.days, 4, charge.day, returned);
}
