import type { Scope } from "../../../src/scopes.js";
import type { KeyRow, SessionRow } from "../../store/rows.js";
import { intersect } from "../access/scopes.js";
import type { Read } from "../context.js";
import { secretExpiry } from "../lifetime.js";
import { SECOND } from "../time.js";

// A session is checked against its whole chain of ancestors at every request. So revoking or narrowing one
// changes one row, however wide the tree under it is, and no descendant can be missed.

/** Every ancestor of any of these sessions. */
export function ancestorsOf({ db }: Read, sessions: readonly SessionRow[]): Promise<SessionRow[]> {
  return db.getMany("sessions", [...new Set(sessions.flatMap(({ ancestor_ids }) => ancestor_ids))]);
}

/** A session's ancestors from the top down and then itself, or undefined if any of them was revoked. */
export function chainOf(session: SessionRow, others: readonly SessionRow[]): SessionRow[] | undefined {
  const chain: SessionRow[] = [];
  for (const link of [
    ...session.ancestor_ids.map((id) => others.find((other) => other.id === id)),
    session,
  ]) {
    const parent = chain.at(-1);
    if (!link || link.revoked_at !== null || (parent && parent.epoch !== link.parent_epoch)) return undefined;
    chain.push(link);
  }
  return chain;
}

export function chainExpiry(key: KeyRow, chain: readonly SessionRow[]): number {
  return Math.min(
    ...chain.map((link) => Math.min(link.expires_at, secretExpiry(key, link.generation) ?? Infinity)),
  );
}

/** For a token from schema 1, which has no expiry of its own and must not be extended by a renewal. */
export function firstTokenExpiry({ created_at, ttl_seconds }: SessionRow): number {
  return created_at + ttl_seconds * SECOND;
}

export function scopesOf(keyScopes: readonly Scope[], chain: readonly SessionRow[]): readonly Scope[] {
  let scopes = keyScopes;
  for (const link of chain) scopes = intersect(link.scopes, scopes);
  return scopes;
}

/** Null is every dataset. */
export function datasetsOf(key: KeyRow, chain: readonly SessionRow[]): readonly string[] | null {
  let datasets = key.dataset_access_mode === "allow_list" ? key.dataset_ids : null;
  for (const { dataset_ids: own } of chain) {
    if (!own) continue;
    const above = datasets && new Set(datasets);
    datasets = above ? own.filter((id) => above.has(id)) : own;
  }
  return datasets;
}
