import { type Counters, count, countIn, newActivity } from "../../counting/count.js";
import { settleCharge } from "../../counting/credits.js";
import type { ChargeRow, Window, WindowRow } from "../../rows.js";
import type { Counted, Use } from "../../use.js";
import type { Ledger, Needs } from "./ledger.js";

/** A piece of counting. The rules are the memory store's own, run on rows that the batch has locked. */
export interface Job<Result> extends Needs {
  /** Jobs that are likely to need the same rows have the same budget. */
  budget: string;
  /** Called again, on fresh rows, if the batch could not be saved. */
  apply(ledger: Ledger): Result;
}

function windowIn({ windows }: Ledger, id: string, tenantId: string | null, endsAt: number): WindowRow {
  return windows.put({ count: 0, ends_at: endsAt, ...windows.get(id), id, tenant_id: tenantId });
}

export function spending(use: Use): Job<Counted> {
  const { id, budget, charge, now } = use;
  const shared = budget === id ? null : budget;
  return {
    budget: budget ?? id,
    windows: shared === null ? undefined : [shared],
    activity: [id],
    sessions: use.sessions.map((session) => session.id),
    charges: charge?.mayExist ? [charge.id] : undefined,
    apply(ledger) {
      const earlier = charge?.mayExist ? ledger.charges.get(charge.id) : undefined;
      const sessions = use.sessions.map((session) => ledger.sessions.get(session.id));
      const counters: Counters = {
        activity: ledger.activity.put(ledger.activity.get(id) ?? newActivity(use)),
        shared: shared === null ? undefined : windowIn(ledger, shared, use.tenantId, now + use.windowMs),
        sessions,
        isCharged: earlier !== undefined && now < earlier.purge_at,
        charge: undefined,
      };
      const counted = count(use, counters);
      if (counters.charge) ledger.charges.put(counters.charge);
      for (const session of counters.charge ? sessions : sessions.slice(-1))
        if (session) ledger.sessions.put(session);
      return counted;
    },
  };
}

export function settling({ id, key_id, session_ids }: ChargeRow, cost: number): Job<ChargeRow | undefined> {
  return {
    budget: key_id,
    activity: [key_id],
    sessions: session_ids,
    charges: [id],
    apply(ledger) {
      const charge = ledger.charges.get(id);
      if (charge?.settled_cost !== null) return charge;
      const activity = ledger.activity.get(key_id);
      const sessions = session_ids.map((sessionId) => ledger.sessions.get(sessionId));
      settleCharge(charge, cost, { activity, sessions });
      if (activity) ledger.activity.put(activity);
      for (const session of sessions) if (session) ledger.sessions.put(session);
      return ledger.charges.put(charge);
    },
  };
}

export function hitting(id: string, tenantId: string | null, now: number, windowMs: number): Job<Window> {
  return {
    budget: id,
    windows: [id],
    apply(ledger) {
      const { count, ends_at } = countIn(windowIn(ledger, id, tenantId, now + windowMs), now, windowMs);
      // A request can be overtaken by a later one that opens the window. It never waits longer than one lasts.
      return { count, ends_at: Math.min(ends_at, now + windowMs) };
    },
  };
}
