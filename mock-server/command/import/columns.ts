import { didYouMean } from "../../../src/parse/suggest.js";

/** The column names for each field: Keyward's, then Unkey's and better-auth's. The first that a file has is read. */
const COLUMN_NAMES = {
  hash: ["hash", "key_hash", "hashed_key", "sha256", "sha256_hash"],
  scopes: ["scopes", "scope", "permissions"],
  name: ["name"],
  expires_at: ["expires_at", "expires", "expiry"],
  key_prefix: ["key_prefix", "start", "prefix"],
  tenant_id: ["tenant_id"],
  dataset_ids: ["dataset_ids"],
  dataset_access_mode: ["dataset_access_mode"],
  enabled: ["enabled"],
  revoked_at: ["revoked_at", "deleted_at", "deleted_at_m"],
  credits: ["credits", "remaining", "remaining_requests"],
  credits_refill: ["credits_refill"],
  requests_per_minute: ["requests_per_minute"],
  metadata: ["metadata", "meta"],
} as const;

export type FieldName = keyof typeof COLUMN_NAMES;

/** Unkey's and better-auth's ids, timestamps and counters, and their rate limits, which the tenant's tier replaces. */
const BOOKKEEPING =
  /^(pk|id|(key|keyauth|config|reference|user|owner|identity|external|workspace)id|(created|updated)atm?|last(request|refillat|usedat)|requestcount|totaluses|ratelimit\w*)$/;

/** Notes that people keep beside a key. None of them limits what the key may do. */
const ANNOTATION = /^(notes?|remarks?|comments?|description|owner|email|contact|customer|team|createdby)$/;

const normalize = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** A header's columns by position, sorted by what the import does with them. */
export interface ColumnMap {
  fields: Map<FieldName, number>;
  /** Not imported, and named in a warning. */
  leftBehind: number[];
  /** A value in one of these stops the import: it might be an expiry or a limit, which must not get lost. */
  unknown: number[];
}

export function mapColumns(header: readonly string[], ignored: readonly string[] = []): ColumnMap {
  const names = header.map(normalize);
  // better-auth keeps the hash under `key`, beside `start`. In any other file, `key` would be the secret itself.
  const hashNames = names.includes("start") ? [...COLUMN_NAMES.hash, "key"] : COLUMN_NAMES.hash;
  const skipped = new Set(ignored.map(normalize));
  const columns: ColumnMap = { fields: new Map(), leftBehind: [], unknown: [] };
  for (const [field, aliases] of Object.entries({ ...COLUMN_NAMES, hash: hashNames })) {
    const found = aliases.map(normalize).find((alias) => names.includes(alias) && !skipped.has(alias));
    if (found) columns.fields.set(field as FieldName, names.indexOf(found));
  }
  const used = new Set(columns.fields.values());
  for (const [at, name] of names.entries()) {
    if (skipped.has(name) || used.has(at)) continue;
    const isHarmless = name === "prefix" || BOOKKEEPING.test(name) || ANNOTATION.test(name);
    (isHarmless ? columns.leftBehind : columns.unknown).push(at);
  }
  return columns;
}

/** Why the `unknown` columns, which have values at `place`, stop the import. */
export function explainUnknown(unknown: string[], header: readonly string[], place: string): string {
  const [name = ""] = unknown;
  if (!name)
    return `On ${place} there is a value in a column that has no name. Name the column, or remove it.`;
  if (header.filter((other) => other.trim() === name).length > 1)
    return `It has two columns named "${name}".`;
  const [field] = mapColumns([name]).fields.keys();
  if (field)
    return `The column "${name}" has a value on ${place}, but another column is read as ${field}. Merge the two.`;
  const suggestion = didYouMean(name, Object.keys(COLUMN_NAMES));
  return (
    `The column "${name}" has a value on ${place}, and would not be read${suggestion || "."} ` +
    `Rename it, or pass --ignore "${unknown.join(",")}".`
  );
}
