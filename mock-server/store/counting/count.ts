import type { Scope } from "../../../src/scopes.js";
import type { ActivityRow, ChargeRow, SessionCounters, Window } from "../rows.js";
import type { Counted, Use } from "../use.js";
import { hasRoom, keyCreditsLeft, sessionCreditsLeft, take } from "./credits.js";
import { addToDay, HISTORY_DAYS } from "./days.js";

const NONE: readonly never[] = [];

/** The rows that a request is counted in. The store finds them, and lets nobody else at them meanwhile. */
export interface Counters {
  activity: ActivityRow;
  /** The `windows` row of a shared budget. */
  shared: Window | undefined;
  /** In the order of `Use.sessions`. Undefined for one that has just been deleted. */
  sessions: readonly (SessionCounters | undefined)[];
  /** Whether the request's charge is there already, and has not lapsed. */
  isCharged: boolean;
  /** Set by `count`: the charge that the store must keep. */
  charge: ChargeRow | undefined;
}

/** What `Store.spend` means, for both stores. It changes the counters in place, and never an array in them. */
export function count(use: Use, counters: Counters): Counted {
  // The repeat of a request that was paid for is the same request.
  if (counters.isCharged && use.permitted) return report(use, counters, standingWindow(use, counters), false);

  const window = countInWindows(use, counters);
  const withinRate = use.permitted && window.count <= window.limit;
  const exhausted = withinRate && use.charge !== null && !hasRoom(use, counters, use.charge.cost);
  const allowed = withinRate && !exhausted;
  if (allowed && use.charge) counters.charge = take(use, counters, use.charge);
  record(use, counters, allowed);
  return report(use, counters, window, exhausted);
}

export function countIn(window: Window, now: number, windowMs: number): Window {
  if (now >= window.ends_at) {
    window.count = 0;
    window.ends_at = now + windowMs;
  }
  window.count++;
  return window;
}

export function newActivity(use: Use): ActivityRow {
  return {
    id: use.id,
    tenant_id: use.tenantId,
    kind: use.kind,
    user_id: use.userId,
    last_used_at: use.now,
    grace_used_at: null,
    grace_generation: null,
    used_scopes: NONE,
    day: use.day,
    allowed: 0,
    refused: 0,
    history: NONE,
    credits_spent: 0,
    credits_period: 0,
    credit_days: NONE,
    count: 0,
    ends_at: use.now,
    purge_at: use.purgeAt,
  };
}

type Rate = Window & { limit: number };

function rateOf({ count, ends_at }: Window, limit: number): Rate {
  return { count, ends_at, limit };
}

function countInWindows(use: Use, { activity, shared = activity }: Counters): Rate {
  const { budget, now, windowMs, limit, ownLimit } = use;
  if (budget === null) return { count: 0, ends_at: now, limit };
  if (ownLimit === null) return rateOf(countIn(shared, now, windowMs), limit);
  const own = rateOf(countIn(activity, now, windowMs), ownLimit);
  // A key that is over its own limit must not use up what it shares.
  if (own.count > ownLimit) return own;
  const common = rateOf(countIn(shared, now, windowMs), limit);
  return limit - common.count < ownLimit - own.count ? common : own;
}

function standingWindow({ now, limit }: Use, { activity, shared = activity }: Counters): Rate {
  if (now >= shared.ends_at) return { count: 0, ends_at: now, limit };
  return { count: Math.min(shared.count, limit), ends_at: shared.ends_at, limit };
}

function record(use: Use, { activity: row, sessions, charge }: Counters, allowed: boolean): void {
  row.last_used_at = use.now;
  row.purge_at = use.purgeAt;
  if (use.graceGeneration !== null) {
    row.grace_used_at = use.now;
    row.grace_generation = use.graceGeneration;
  }
  if (use.day > row.day) {
    row.history = [...row.history, row.day, row.allowed, row.refused].slice(-3 * HISTORY_DAYS);
    row.day = use.day;
    row.allowed = 0;
    row.refused = 0;
  }
  if (allowed) {
    row.allowed++;
    row.used_scopes = withScopes(row.used_scopes, use.scopes);
  } else row.refused++;

  const session = sessions.at(-1);
  if (!session) return;
  session.last_used_at = use.now;
  session.days = addToDay(session.days, row.day, allowed ? [1, 0, charge?.cost ?? 0] : [0, 1, 0]);
}

function withScopes(used: readonly Scope[], scopes: readonly Scope[]): readonly Scope[] {
  let all = used;
  for (const scope of scopes) if (!all.includes(scope)) all = [...all, scope];
  return all;
}

function report(use: Use, counters: Counters, { count, ends_at, limit }: Rate, exhausted: boolean): Counted {
  return {
    count,
    // A request can be overtaken by a later one that opens the window. It never waits longer than one lasts.
    ends_at: Math.min(ends_at, use.now + use.windowMs),
    limit,
    exhausted,
    keyCredits: keyCreditsLeft(use.credits, counters.activity),
    sessionCredits: sessionCreditsLeft(use, counters),
  };
}
