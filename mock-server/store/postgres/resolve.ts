import { type Resolved, resolveSecret } from "../resolve.js";
import type { TableName, Tables } from "../rows.js";
import { versionedName } from "./functions/names.js";
import type { ActivitySnapshot } from "./meter/optimistic.js";
import type { TableRecord } from "./records.js";
import { isStorable, type Run } from "./statement.js";

export interface Lookup {
  hash: string;
  datasetId: string | undefined;
}

const RESOLVE = `SELECT ${versionedName("resolve")}($1, $2)`;

/** One statement, in which a row that several need is read once. */
export async function resolveAll(
  run: Run,
  lookups: readonly Lookup[],
  onSnapshot?: (snapshot: ActivitySnapshot) => void,
): Promise<(Resolved | undefined)[]> {
  const hashes = new Set(lookups.map(({ hash }) => hash));
  const datasetIds = new Set(lookups.map(({ datasetId }) => datasetId).filter(isStorable));
  const values = [[...hashes], datasetIds.size > 0 ? [...datasetIds] : null];
  const rows = byTable(await run(RESOLVE, values));
  const results = lookups.map(({ hash, datasetId }) => {
    const secret = rows.secrets?.get(hash);
    return secret && resolveSecret(rows, secret, datasetId);
  });
  if (results.length === 1 && results[0]) {
    const id = results[0].secret.credential_id;
    const row = rows.activity?.get(id) ?? null;
    onSnapshot?.({ id, version: row?.xmin ?? null, row });
  }
  return results;
}

type RowsByTable = { [T in TableName]?: Map<string, Tables[T] & { xmin?: string }> };

function byTable(records: readonly TableRecord[]): RowsByTable {
  const tables: { [T in TableName]?: Map<string, unknown> } = {};
  for (const { table, row } of records) {
    tables[table] ??= new Map();
    tables[table].set(row.id, row);
  }
  return tables as RowsByTable;
}
