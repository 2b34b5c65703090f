import { CREDENTIAL_TABLES } from "../credential.js";
import type { TableName } from "../rows.js";

/** The most rows of a table that one statement deletes, so that none holds its locks for long. */
export const BATCH = 1000;

/** The tables whose rows have secrets. Those name no tenant, so they are deleted together. */
const CREDENTIALS: readonly TableName[] = Object.values(CREDENTIAL_TABLES);

/** Deletes the rows whose ids a query gives, with their secrets, and says how many they were. */
export function deletion(table: TableName, ids: string): string {
  const secrets = `, secrets AS (DELETE FROM keyward.secrets WHERE credential_id = ANY(ARRAY(SELECT id FROM gone)))`;
  return `
    WITH gone AS (DELETE FROM keyward.${table} WHERE id = ANY(ARRAY(${ids})) RETURNING id)
    ${CREDENTIALS.includes(table) ? secrets : ""}
    SELECT count(*) FROM gone`;
}
