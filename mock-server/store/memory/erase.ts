import type { Stored, TableName } from "../rows.js";
import { tableNames } from "../schema.js";
import type { Cutoffs } from "../store.js";
import type { Database } from "./database.js";

/** Returns the ids of the rows that it deleted. */
function erase<T extends TableName>(
  database: Database,
  name: T,
  isDue: (row: Stored<T>) => boolean,
): string[] {
  const rows = database.tables[name].all().filter(isDue);
  for (const row of rows) database.replace(name, row, undefined);
  return rows.map(({ id }) => id);
}

export function eraseTenant(database: Database, tenantId: string): void {
  const isOwned = (row: object) => "tenant_id" in row && row.tenant_id === tenantId;
  const erased = new Set(tableNames.flatMap((name) => erase(database, name, isOwned)));
  erase(database, "secrets", (secret) => erased.has(secret.credential_id));
  erase(database, "tenants", ({ id }) => id === tenantId);
}

export function eraseOld(database: Database, { audit, deadKeys }: Cutoffs): void {
  if (audit !== undefined) erase(database, "audit_events", (event) => event.created_at <= audit);
  if (deadKeys === undefined) return;
  const keys = new Set(
    erase(
      database,
      "keys",
      (key) => Math.min(key.revoked_at ?? Infinity, key.expires_at ?? Infinity) <= deadKeys,
    ),
  );
  if (keys.size === 0) return;
  const sessions = new Set(erase(database, "sessions", ({ key_id }) => keys.has(key_id)));
  erase(database, "secrets", ({ credential_id: id }) => keys.has(id) || sessions.has(id));
  erase(database, "activity", ({ id }) => keys.has(id));
  erase(database, "charges", ({ key_id }) => keys.has(key_id));
}
