import type { TableName } from "../rows.js";
import { schema } from "../schema.js";

/** The fields as pairs of column and value, in the schema's order. A name reaches SQL only through here. */
export function columnsOf(table: TableName, fields: object): [string, unknown][] {
  const { columns } = schema[table];
  if (Object.keys(fields).some((name) => !Object.hasOwn(columns, name)))
    throw new Error(`A field is not a column of ${table}.`);
  return Object.keys(columns)
    .filter((name) => name in fields)
    .map((name) => [name, fields[name as keyof typeof fields]]);
}
