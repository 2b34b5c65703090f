import { didYouMean } from "../../../src/parse/suggest.js";

/** Each field under its own name, then under those that Unkey and better-auth give it. The first that a row has wins. */
const NAMES = {
  hash: ["hash", "key_hash", "hashed_key", "sha256", "sha256_hash"],
  scopes: ["scopes", "scope", "permissions"],
  name: ["name"],
  expires_at: ["expires_at", "expires", "expiry"],
  key_prefix: ["key_prefix", "start", "prefix"],
  tenant_id: ["tenant_id"],
  dataset_ids: ["dataset_ids"],
  enabled: ["enabled"],
  revoked_at: ["revoked_at", "deleted_at", "deleted_at_m"],
  credits: ["credits", "remaining", "remaining_requests"],
  credits_refill: ["credits_refill"],
  requests_per_minute: ["requests_per_minute"],
  metadata: ["metadata", "meta"],
} as const;

export type FieldName = keyof typeof NAMES;
export type Fields = Partial<Record<FieldName, unknown>>;

/** Their bookkeeping, and their rate limits, for which the tenant's tier stands in. */
const LEFT_BEHIND =
  /^(id|(key|keyauth|config|reference|user|owner|identity|external|workspace)id|(created|updated)atm?|last(request|refillat|usedat)|requestcount|totaluses|ratelimit\w*)$/;

/** What people note beside a key. None of it says what the key may do. */
const ANNOTATION = /^(notes?|remarks?|comments?|description|owner|email|contact|customer|team|createdby)$/;

const plain = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** What to make of a set of column names. */
export interface Layout {
  /** The position of each field that is there. */
  fields: [FieldName, number][];
  leftBehind: number[];
  /** A value under one of these stops the import: it might be an expiry or a limit, which must not get lost. */
  unknown: number[];
}

export function layoutOf(header: readonly string[], ignored: readonly string[] = []): Layout {
  const names = header.map(plain);
  // better-auth keeps the hash under `key`. In anyone else's file, that would be the secret itself.
  const hashNames = names.includes("start") ? [...NAMES.hash, "key"] : NAMES.hash;
  const skipped = new Set(ignored.map(plain));
  const layout: Layout = { fields: [], leftBehind: [], unknown: [] };
  for (const [field, aliases] of Object.entries({ ...NAMES, hash: hashNames })) {
    const found = aliases.map(plain).find((alias) => names.includes(alias) && !skipped.has(alias));
    if (found) layout.fields.push([field as FieldName, names.indexOf(found)]);
  }
  for (const [at, name] of names.entries()) {
    if (skipped.has(name) || layout.fields.some(([, taken]) => taken === at)) continue;
    const isHarmless = name === "prefix" || LEFT_BEHIND.test(name) || ANNOTATION.test(name);
    (isHarmless ? layout.leftBehind : layout.unknown).push(at);
  }
  return layout;
}

export function hasHash({ fields }: Layout): boolean {
  return fields.some(([field]) => field === "hash");
}

export function suggestColumn(name: string): string {
  return didYouMean(name, Object.keys(NAMES));
}
