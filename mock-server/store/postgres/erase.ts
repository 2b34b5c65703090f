import { schema, tableNames } from "../schema.js";
import type { Connections } from "./connections.js";
import { BATCH, deletion } from "./deletion.js";
import { inTransaction } from "./locking.js";
import type { Run } from "./statement.js";

/** Tables that refer to others come first. */
const DELETIONS = tableNames
  .filter((table) => "tenant_id" in schema[table].columns)
  .toReversed()
  .map((table) => deletion(table, `SELECT id FROM keyward.${table} WHERE tenant_id = $1 LIMIT ${BATCH}`));

async function deleteRows(run: Run, tenantId: string): Promise<void> {
  for (const text of DELETIONS) while ((await run<number>(text, [tenantId]))[0] !== 0);
}

/** Deletes most rows in small transactions. The last one blocks new rows, and deletes any written meanwhile. */
export async function eraseTenant(connections: Connections, tenantId: string): Promise<void> {
  await deleteRows(connections.runIn("change"), tenantId);
  await inTransaction(connections, [tenantId], async ({ run }) => {
    await run("SELECT FROM keyward.tenants WHERE id = $1 FOR UPDATE", [tenantId]);
    await deleteRows(run, tenantId);
    await run("DELETE FROM keyward.tenants WHERE id = $1", [tenantId]);
  });
}
