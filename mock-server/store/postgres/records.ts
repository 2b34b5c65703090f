import { parse as parseArray } from "postgres-array";
import type { ActivityRow, SessionCounters, Tables } from "../rows.js";
import { LAYOUTS } from "./migrations/002-budgets/layouts.js";
import { quoteIfNeeded, toParameter } from "./statement.js";

/** What each layout carries. */
export interface Records {
  secret: Tables["secrets"];
  key: Tables["keys"];
  session: Tables["sessions"];
  token: Tables["robot_tokens"];
  login: Tables["logins"];
  person: Tables["users"];
  tenant: Tables["tenants"];
  dataset: Pick<Tables["datasets"], "id" | "tenant_id">;
  glimpse: ActivityRow & { xmin: string };
  counted_windows: Tables["windows"];
  counted_activity: ActivityRow;
  counted_sessions: SessionCounters & { id: string };
  counted_charges: Tables["charges"];
}
export type RecordName = keyof Records;

export interface NamedRecord<Name extends RecordName = RecordName> {
  name: Name;
  row: Records[Name];
}

const READERS = {
  text: (text) => text,
  xid: (text) => text,
  integer: Number,
  bigint: Number,
  boolean: (text) => text === "t",
  json: (text) => JSON.parse(text),
  "text[]": (text) => parseArray(text),
  "bigint[]": (text) => parseArray(text).map(Number),
} satisfies Record<string, (text: string) => unknown>;

/** A row that gains a column does not compile here until a new migration brings a layout with it. */
const layouts: { [Name in RecordName]: Record<keyof Records[Name], keyof typeof READERS> } = LAYOUTS;

const shapes = new Map(
  Object.entries(layouts).map(([name, layout]) => {
    const columns = Object.entries(layout).map(([column, type]) => ({ column, read: READERS[type] }));
    // Rows are copied from this, since an object that is built up field by field is a slow one.
    const blank: Record<string, unknown> = Object.fromEntries(columns.map(({ column }) => [column, null]));
    return [name, { columns, blank }];
  }),
);

/** Where the field that starts here ends. */
function endOfField(text: string, start: number): number {
  let end = start;
  // A quote in a field is doubled, so the field is a series of quoted runs. One left open takes all the rest.
  while (text[end] === '"') end = text.indexOf('"', end + 1) + 1 || text.length;
  const comma = text.indexOf(",", end);
  return comma < 0 ? text.length - 1 : comma;
}

function unquote(field: string): string {
  return field[0] === '"' ? field.slice(1, -1).replace(/(["\\])\1/g, "$1") : field;
}

/**
 * Reads a record that starts with its layout's name. Fields that a later schema has added are left out.
 * By hand, because postgres-composite refuses a field with a no-break space in it.
 */
export function readRecord(text: string): NamedRecord {
  let end = endOfField(text, 1);
  const name = text.slice(1, end);
  const shape = shapes.get(name);
  if (!shape) throw new Error("it sent a record of no known layout");
  const row = { ...shape.blank };
  for (const { column, read } of shape.columns) {
    // What is missing must not pass for null: that would be "never revoked".
    if (text[end] !== ",") throw new Error(`it sent a ${name} without its ${column}`);
    const start = end + 1;
    end = endOfField(text, start);
    if (end > start) row[column] = read(unquote(text.slice(start, end)));
  }
  return { name, row } as unknown as NamedRecord;
}

/** A row as a parameter of the type that is named after its layout. */
export function writeRecord<Name extends RecordName>(name: Name, row: Records[Name]): string {
  const columns = Object.keys(layouts[name]) as (keyof Records[Name])[];
  return `(${columns.map((column) => toField(row[column])).join(",")})`;
}

function toField(value: unknown): string {
  if (typeof value === "number") return String(value);
  const text = toParameter(value);
  return text === null ? "" : quoteIfNeeded(text, /[(),"\\]|^$/);
}
