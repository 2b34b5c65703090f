import { DATASET_ACCESS_MODES, KEY_KINDS, ROLES } from "../../../src/generated/enums.js";
import { LATEST } from "../../../src/parse/rfc3339.js";
import { byName, InvalidValueError, listOf, must, orNull, type Shape } from "../../input/shape.js";
import { flag, oneOf, record, text, whole } from "../../input/strict.js";
import { CREDENTIAL_TABLES } from "../../store/credential.js";
import type { ChoreRow, TableName } from "../../store/rows.js";
import { type ColumnType, schema, tableNames, type ValueType, valueTypeOf } from "../../store/schema.js";

// Beyond this a time cannot be written out, and every answer that holds it would be a 500.
export const time = must(
  (value) => Number.isInteger(value) && Math.abs(value as number) <= 2 * LATEST,
  "must be a time in milliseconds",
);

const VALUES: Record<ValueType, Shape> = {
  text,
  time,
  integer: whole,
  boolean: flag,
  "text[]": listOf(text),
  "integer[]": listOf(whole),
  json: byName(text),
};

function column(type: ColumnType): Shape {
  const check = VALUES[valueTypeOf(type)];
  return type.endsWith("?") ? orNull(check) : check;
}

/** A record, so that the compiler asks for each new kind. */
const CHORES: Record<ChoreRow["kind"], true> = {
  withdraw_dataset: true,
  retire_user: true,
  release_sessions: true,
};

/** The columns that access turns on. A word that the rules do not know must not reach them. */
const KEYWORDS: { [Table in TableName]?: Record<string, Shape> } = {
  users: { kind: oneOf(["human", "robot"]), role: oneOf(ROLES) },
  keys: {
    kind: oneOf(KEY_KINDS),
    dataset_access_mode: oneOf(DATASET_ACCESS_MODES),
    credit_refill: orNull(oneOf(["day", "month"])),
  },
  secrets: { kind: oneOf(Object.keys(CREDENTIAL_TABLES)) },
  invitations: { role: oneOf(ROLES) },
  chores: { kind: oneOf(Object.keys(CHORES)) },
};

function table(tableName: TableName): Shape {
  const columns: Record<string, ColumnType> = schema[tableName].columns;
  const rows = listOf(
    record({
      seq: whole,
      ...Object.fromEntries(Object.entries(columns).map(([name, type]) => [name, column(type)])),
      ...KEYWORDS[tableName],
    }),
  );
  return (value, path) => {
    rows(value, path);
    const given = value as Record<string, unknown>[];
    const repeated = ["id", "seq"].find((name) => new Set(given.map((row) => row[name])).size < given.length);
    if (repeated) throw new InvalidValueError(path, `has two rows with one ${repeated}`);
    return given;
  };
}

/** Every table of the store, with every column. */
export function tables(): Shape {
  return record(Object.fromEntries(tableNames.map((name) => [name, table(name)])));
}
