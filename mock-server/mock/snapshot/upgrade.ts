import { MINUTE } from "../../core/time.js";
import { isMapping } from "../../input/shape.js";

type Row = Record<string, unknown>;

/** In version 1, every session lasted this long, or less if its key did. */
const SESSION_LIFETIME = 15 * MINUTE;

const NEW_IN_2: Record<string, Row> = {
  tenants: { suspended_at: null },
  keys: {
    suspended_at: null,
    requests_per_minute: null,
    metadata: null,
    credit_limit: null,
    credit_refill: null,
    credit_set_at: null,
    credit_period: null,
  },
  sessions: {
    ancestor_ids: [],
    root_id: null,
    epoch: 0,
    parent_epoch: 0,
    name: null,
    dataset_ids: null,
    resource: null,
    delegable: false,
    credit_limit: null,
    ttl_seconds: SESSION_LIFETIME / 1000,
    spent: 0,
    last_used_at: null,
    days: [],
  },
  secrets: { expires_at: null, revoked_at: null },
  idempotency: { tenant_id: null },
  windows: { tenant_id: null },
  activity: { credits_spent: 0, credits_period: 0, credit_days: [] },
};

/**
 * Upgrades a parsed version 1 snapshot to version 2, in place. It skips damaged parts, which validation then
 * reports.
 */
export function upgradeFrom1(snapshot: Row): void {
  for (const storeState of [snapshot.seeded, snapshot.current]) {
    if (isMapping(storeState) && isMapping(storeState.tables)) upgradeTables(storeState.tables);
  }
  snapshot.version = 2;
}

function upgradeTables(tables: Row): void {
  const rowsOf = (name: string): Row[] => (Array.isArray(tables[name]) ? tables[name].filter(isMapping) : []);
  const byId = (name: string) => new Map(rowsOf(name).map((row) => [row.id, row]));
  for (const [name, columns] of Object.entries(NEW_IN_2)) {
    for (const row of rowsOf(name)) Object.assign(row, { ...columns, ...row });
  }
  Object.assign(tables, { charges: [], chores: [], signers: [], ...tables });

  const keys = byId("keys");
  const sessions = byId("sessions");
  for (const session of sessions.values()) {
    session.tenant_id = keys.get(session.key_id)?.tenant_id ?? "";
    session.created_at = Number(session.expires_at) - SESSION_LIFETIME;
  }
  // Give each token its own expiry. Otherwise renewing its session would extend the old token too.
  for (const secret of rowsOf("secrets")) {
    if (secret.kind === "session") secret.expires_at = sessions.get(secret.credential_id)?.expires_at ?? null;
  }
}
