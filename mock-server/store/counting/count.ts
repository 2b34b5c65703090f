import type { Scope } from "../../../src/scopes.js";
import type { MeteredRequest, MeterResult } from "../metered-request.js";
import type { ActivityRow, ChargeRow, SessionCounters, Window } from "../rows.js";
import { hasCredits, keyCreditsLeft, sessionCreditsLeft, takeCredits } from "./credits.js";
import { addToDay, HISTORY_DAYS } from "./days.js";

const NONE: readonly never[] = [];

/** The rows that a request is counted in. The store finds them, and gives `count` exclusive access. */
export interface Counters {
  activity: ActivityRow;
  /** The `windows` row of a shared budget. */
  shared: Window | undefined;
  /** In the order of `MeteredRequest.sessions`. Undefined for one that has just been deleted. */
  sessions: readonly (SessionCounters | undefined)[];
  /** Whether the request's charge already exists, and has not expired. */
  isCharged: boolean;
  /** Set by `count`: the charge that the store must save. */
  charge: ChargeRow | undefined;
}

/**
 * The logic of `Store.spend`, shared by both stores. It changes the counter rows in place, but replaces the
 * arrays in them.
 */
export function count(request: MeteredRequest, counters: Counters): MeterResult {
  // A retry of a request that was already charged is not counted or charged again.
  if (counters.isCharged && request.permitted)
    return toResult(request, counters, currentWindow(request, counters), false);

  const window = countInWindows(request, counters);
  const withinRate = request.permitted && window.count <= window.limit;
  const exhausted =
    withinRate && request.charge !== null && !hasCredits(request, counters, request.charge.cost);
  const allowed = withinRate && !exhausted;
  if (allowed && request.charge) counters.charge = takeCredits(request, counters, request.charge);
  recordActivity(request, counters, allowed);
  return toResult(request, counters, window, exhausted);
}

export function countIn(window: Window, now: number, windowMs: number): Window {
  if (now >= window.ends_at) {
    window.count = 0;
    window.ends_at = now + windowMs;
  }
  window.count++;
  return window;
}

export function newActivity(request: MeteredRequest): ActivityRow {
  return {
    id: request.id,
    tenant_id: request.tenantId,
    kind: request.kind,
    user_id: request.userId,
    last_used_at: request.now,
    grace_used_at: null,
    grace_generation: null,
    used_scopes: NONE,
    day: request.day,
    allowed: 0,
    refused: 0,
    history: NONE,
    credits_spent: 0,
    credits_period: 0,
    credit_days: NONE,
    count: 0,
    ends_at: request.now,
    purge_at: request.purgeAt,
  };
}

type Rate = Window & { limit: number };

function rateOf({ count, ends_at }: Window, limit: number): Rate {
  return { count, ends_at, limit };
}

function countInWindows(request: MeteredRequest, { activity, shared = activity }: Counters): Rate {
  const { budget, now, windowMs, limit, ownLimit } = request;
  if (budget === null) return { count: 0, ends_at: now, limit };
  if (ownLimit === null) return rateOf(countIn(shared, now, windowMs), limit);
  const own = rateOf(countIn(activity, now, windowMs), ownLimit);
  // A key that is over its own limit must not use up the budget that it shares with others.
  if (own.count > ownLimit) return own;
  const common = rateOf(countIn(shared, now, windowMs), limit);
  return limit - common.count < ownLimit - own.count ? common : own;
}

function currentWindow({ now, limit }: MeteredRequest, { activity, shared = activity }: Counters): Rate {
  if (now >= shared.ends_at) return { count: 0, ends_at: now, limit };
  return { count: Math.min(shared.count, limit), ends_at: shared.ends_at, limit };
}

function recordActivity(
  request: MeteredRequest,
  { activity: row, sessions, charge }: Counters,
  allowed: boolean,
): void {
  row.last_used_at = request.now;
  row.purge_at = request.purgeAt;
  if (request.graceGeneration !== null) {
    row.grace_used_at = request.now;
    row.grace_generation = request.graceGeneration;
  }
  if (request.day > row.day) {
    row.history = [...row.history, row.day, row.allowed, row.refused].slice(-3 * HISTORY_DAYS);
    row.day = request.day;
    row.allowed = 0;
    row.refused = 0;
  }
  if (allowed) {
    row.allowed++;
    row.used_scopes = withScopes(row.used_scopes, request.scopes);
  } else row.refused++;

  const session = sessions.at(-1);
  if (!session) return;
  session.last_used_at = request.now;
  session.days = addToDay(session.days, row.day, allowed ? [1, 0, charge?.cost ?? 0] : [0, 1, 0]);
}

function withScopes(used: readonly Scope[], scopes: readonly Scope[]): readonly Scope[] {
  let all = used;
  for (const scope of scopes) if (!all.includes(scope)) all = [...all, scope];
  return all;
}

function toResult(
  request: MeteredRequest,
  counters: Counters,
  { count, ends_at, limit }: Rate,
  exhausted: boolean,
): MeterResult {
  return {
    count,
    // A later request may have opened the window first. Even so, never report a wait longer than one window.
    ends_at: Math.min(ends_at, request.now + request.windowMs),
    limit,
    exhausted,
    keyCredits: keyCreditsLeft(request.credits, counters.activity),
    sessionCredits: sessionCreditsLeft(request, counters),
  };
}
