import type { TableName } from "../rows.js";
import { columnsOf } from "./columns.js";
import { CONCURRENT_INSERT_TABLES } from "./list.js";
import type { Statement } from "./statement.js";

/** Inserts the rows that `parameter` holds as JSON, in their order. Each has the columns of `sample`. */
export function insertFrom(table: TableName, sample: object, parameter: string, where = "true"): string {
  const names = columnsOf(table, sample).map(([name]) => name);
  return `
    INSERT INTO keyward.${table} (${names})
    SELECT ${names} FROM json_populate_recordset(NULL::keyward.${table}, ${parameter}) WITH ORDINALITY given
    WHERE ${where}`;
}

/** Must run before an insert. It takes an advisory lock that a list waits for: see `stableSeq` in list.ts. */
export function insertLockStatements(table: TableName, rows: readonly object[]): Statement[] {
  if (!CONCURRENT_INSERT_TABLES.includes(table)) return [];
  const tenants = new Set(rows.map((row) => (row as { tenant_id: string }).tenant_id));
  return [{ text: "SELECT FROM keyward.announce_inserts($1, $2)", values: [table, [...tenants]] }];
}

/** Rows as JSON. Half a surrogate pair, which PostgreSQL would refuse, becomes U+FFFD as in any other parameter. */
export function toRecords(rows: readonly object[]): string {
  return JSON.stringify(rows).replace(/\\(?:\\|ud[89a-f]..)/g, (found) =>
    found === "\\\\" ? found : "\uFFFD",
  );
}
