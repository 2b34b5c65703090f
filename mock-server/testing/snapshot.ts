import { decodeText } from "../../src/config/decode-text.js";
import { misconfigured } from "../../src/errors/errors.js";
import { scrub } from "../../src/errors/redact.js";
import { ROLES } from "../core/access/roles.js";
import { LATEST } from "../core/time.js";
import type { Dump } from "../store/memory/database.js";
import type { TableName } from "../store/rows.js";
import { type ColumnType, schema, tableNames } from "../store/schema.js";
import type { ClockState } from "./clock.js";
import type { Fixtures } from "./seed/fixtures.js";
import {
  byName,
  type Check,
  checkVersion,
  fields,
  flag,
  listOf,
  mapping,
  must,
  oneOf,
  orNull,
  ShapeFault,
  text,
  textLike,
  whole,
} from "./shape.js";

/**
 * A mock's whole state, as JSON. It holds the fixtures' secrets and the signing key, so keep it private.
 * Only `version` is public; later releases can restore it all the same.
 */
export interface Snapshot {
  /** The format. */
  version: 1;
  /** The rest. */
  [part: string]: unknown;
}

/** The store, and how far the seeded random stream had come. */
export interface Stage {
  tables: Dump;
  random_draws: number;
}

export type SnapshotParts = {
  version: 1;
  signing_key: string;
  clock: ClockState;
  fixtures: Fixtures;
  /** What `reset` returns to. */
  seeded: Stage;
  current: Stage;
};

// Beyond this a time cannot be written out, and every answer that holds it would be a 500.
const time = must(
  (value) => Number.isInteger(value) && Math.abs(value as number) <= 2 * LATEST,
  "must be a time in milliseconds",
);

const VALUES: Record<string, Check> = {
  text,
  time,
  integer: whole,
  boolean: flag,
  "text[]": listOf(text),
  "integer[]": listOf(whole),
  json: byName(text),
};

function column(type: ColumnType): Check {
  const check = VALUES[type.replace("?", "")] as Check;
  return type.endsWith("?") ? orNull(check) : check;
}

/** The columns that access turns on. A word that the rules do not know must not reach them. */
const KEYWORDS: { [Table in TableName]?: Record<string, Check> } = {
  users: { kind: oneOf(["human", "robot"]), role: oneOf(ROLES) },
  keys: {
    kind: oneOf(["standard", "service", "personal"]),
    dataset_access_mode: oneOf(["all_available", "allow_list"]),
  },
  secrets: { kind: oneOf(["key", "session", "robot_token", "login", "refresh"]) },
  invitations: { role: oneOf(ROLES) },
};

function table(tableName: TableName): Check {
  const columns: Record<string, ColumnType> = schema[tableName].columns;
  const rows = listOf(
    fields({
      seq: whole,
      ...Object.fromEntries(Object.entries(columns).map(([name, type]) => [name, column(type)])),
      ...KEYWORDS[tableName],
    }),
  );
  return (value, path) => {
    rows(value, path);
    const given = value as Record<string, unknown>[];
    const repeated = ["id", "seq"].find((name) => new Set(given.map((row) => row[name])).size < given.length);
    if (repeated) throw new ShapeFault(path, `has two rows with one ${repeated}`);
  };
}

function texts(...names: string[]): Check {
  return byName(fields(Object.fromEntries(names.map((name) => [name, text]))));
}

function checkParts(value: unknown): asserts value is SnapshotParts {
  mapping(value, []);
  checkVersion((value as { version?: unknown }).version);
  const stage = fields({
    tables: fields(Object.fromEntries(tableNames.map((name) => [name, table(name)]))),
    random_draws: whole,
  });
  const tenant = fields({
    tenant_id: text,
    users: texts("user_id", "membership_id", "email", "password", "token", "apiKey"),
    datasets: texts("dataset_id"),
    keys: texts("api_key_id", "secret"),
    robots: texts("user_id", "membership_id", "token_id", "token"),
  });
  fields({
    version: checkVersion,
    signing_key: textLike(/.{32}/s, "must have at least 32 characters"),
    clock: fields({ frozen: flag, offset: time }),
    fixtures: byName(tenant),
    seeded: stage,
    current: stage,
  })(value, []);
}

/** A checked copy that shares nothing with what was given. */
export function readSnapshot(given: unknown): SnapshotParts {
  const isFile = typeof given === "string" || ArrayBuffer.isView(given);
  const content = isFile ? decodeText(given as string | Uint8Array) : undefined;
  if (content?.trim() === "") misconfigured("The snapshot is empty.");
  let value: unknown;
  try {
    value = JSON.parse(isFile ? (content ?? "") : JSON.stringify(given));
  } catch {
    misconfigured("The snapshot is not valid JSON. It may have been cut off or edited.");
  }
  try {
    checkParts(value);
    return value;
  } catch (error) {
    if (!(error instanceof ShapeFault)) throw error;
    return misconfigured(`The snapshot cannot be restored: ${scrub(error.message)}`);
  }
}
