import type { ActivityRow, Window } from "../rows.js";
import { HISTORY_DAYS, type Use } from "../store.js";
import type { Database } from "./database.js";

const NONE: readonly never[] = [];

function countIn(window: Window, now: number, windowMs: number): Window {
  if (now >= window.ends_at) {
    window.count = 0;
    window.ends_at = now + windowMs;
  }
  return { count: ++window.count, ends_at: window.ends_at };
}

export function hit(database: Database, id: string, now: number, windowMs: number): Window {
  const row =
    database.tables.windows.get(id) ?? database.insert("windows", { id, count: 0, ends_at: now + windowMs });
  return countIn(row, now, windowMs);
}

export function spend(database: Database, use: Use): Window {
  const { now, budget, windowMs } = use;
  const row = database.shortcuts.activityOf(use.id) ?? startActivity(database, use);
  let window: Window;
  if (budget === use.id) window = countIn(row, now, windowMs);
  else window = budget === null ? { count: 0, ends_at: now } : hit(database, budget, now, windowMs);

  row.last_used_at = now;
  row.purge_at = use.purgeAt;
  if (use.graceGeneration !== null) {
    row.grace_used_at = now;
    row.grace_generation = use.graceGeneration;
  }
  if (use.day > row.day) {
    row.history = [...row.history, row.day, row.allowed, row.refused].slice(-3 * HISTORY_DAYS);
    row.day = use.day;
    row.allowed = 0;
    row.refused = 0;
  }
  if (use.permitted && window.count <= use.limit) {
    row.allowed++;
    for (const scope of use.scopes) {
      if (!row.used_scopes.includes(scope)) row.used_scopes = database.shared([...row.used_scopes, scope]);
    }
  } else row.refused++;
  return window;
}

function startActivity(database: Database, use: Use): ActivityRow {
  const row = database.insert("activity", {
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
    count: 0,
    ends_at: use.now,
    purge_at: use.purgeAt,
  });
  database.shortcuts.noteFirstUse(use.id);
  return row;
}
