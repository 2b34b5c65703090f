import { type Counters, count, countIn, newActivity } from "../counting/count.js";
import { settleCharge } from "../counting/credits.js";
import type { ActivityRow, ChargeRow, Window } from "../rows.js";
import type { Counted, Use } from "../use.js";
import type { Database } from "./database.js";

const NONE: readonly never[] = [];

function windowOf(database: Database, id: string, tenant_id: string | null, ends_at: number): Window {
  return database.tables.windows.get(id) ?? database.insert("windows", { id, tenant_id, count: 0, ends_at });
}

export function hit(
  database: Database,
  id: string,
  tenantId: string | null,
  now: number,
  windowMs: number,
): Window {
  const { count, ends_at } = countIn(windowOf(database, id, tenantId, now + windowMs), now, windowMs);
  return { count, ends_at };
}

export function spend(database: Database, use: Use): Counted {
  const { sessions, charges } = database.tables;
  const { id, budget, now } = use;
  const activity = database.shortcuts.activityOf(id) ?? startActivity(database, use);
  const usedScopes = activity.used_scopes;
  const earlier = use.charge?.mayExist ? charges.get(use.charge.id) : undefined;
  const counters: Counters = {
    activity,
    shared:
      budget === null || budget === id
        ? undefined
        : windowOf(database, budget, use.tenantId, now + use.windowMs),
    sessions: use.sessions.length === 0 ? NONE : use.sessions.map((session) => sessions.get(session.id)),
    isCharged: earlier !== undefined && now < earlier.purge_at,
    charge: undefined,
  };
  const counted = count(use, counters);
  if (activity.used_scopes !== usedScopes) activity.used_scopes = database.shared(activity.used_scopes);
  if (counters.charge) {
    if (earlier) database.replace("charges", earlier, undefined);
    database.insert("charges", counters.charge);
  }
  return counted;
}

export function settle({ tables }: Database, chargeId: string, cost: number): ChargeRow | undefined {
  const charge = tables.charges.get(chargeId);
  if (!charge) return undefined;
  const sessions = charge.session_ids.map((id) => tables.sessions.get(id));
  settleCharge(charge, cost, { activity: tables.activity.get(charge.key_id), sessions });
  return { ...charge };
}

function startActivity(database: Database, use: Use): ActivityRow {
  const row = database.insert("activity", newActivity(use));
  database.shortcuts.noteFirstUse(use.id);
  return row;
}
