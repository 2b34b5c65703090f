import { type Resolved, resolveSecret } from "../resolve.js";
import type { TableName, Tables } from "../rows.js";
import { versionedName } from "./functions/names.js";
import type { Glimpse } from "./meter/lone.js";
import type { TableRecord } from "./records.js";
import { isStorable, type Run } from "./statement.js";

export interface Question {
  hash: string;
  datasetId: string | undefined;
}

const RESOLVE = `SELECT ${versionedName("resolve")}($1, $2)`;

/** One statement, in which a row that several need is read once. */
export async function resolveAll(
  run: Run,
  questions: readonly Question[],
  onGlimpse?: (glimpse: Glimpse) => void,
): Promise<(Resolved | undefined)[]> {
  const hashes = new Set(questions.map(({ hash }) => hash));
  const datasetIds = new Set(questions.map(({ datasetId }) => datasetId).filter(isStorable));
  const values = [[...hashes], datasetIds.size > 0 ? [...datasetIds] : null];
  const rows = byTable(await run(RESOLVE, values));
  const answers = questions.map(({ hash, datasetId }) => {
    const secret = rows.secrets?.get(hash);
    return secret && resolveSecret(rows, secret, datasetId);
  });
  if (answers.length === 1 && answers[0]) {
    const id = answers[0].secret.credential_id;
    const row = rows.activity?.get(id) ?? null;
    onGlimpse?.({ id, version: row?.xmin ?? null, row });
  }
  return answers;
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
