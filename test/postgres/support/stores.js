import { postgresStore } from "keyward/postgres";
import { createBackend } from "keyward/server";
import { expect, onTestFinished, vi } from "vitest";
import { SIGNING_KEY } from "./backend.js";
import { connect, query } from "./databases.js";

/** How long to poll for something that must happen. */
export const EVENTUALLY = { timeout: 60_000 };

/** A store that is closed when the running test ends. */
export async function openStore(connectionString, options) {
  const store = await postgresStore({ connectionString, timeout: 60_000, ...options });
  onTestFinished(store.close);
  return store;
}

/** The same with a short `timeout`, which a busy machine can miss while the store opens. */
export function openImpatientStore(connectionString, options) {
  return vi.waitFor(() => openStore(connectionString, options), EVENTUALLY);
}

/** A backend on `store`, with the faults that it reports. */
export async function backendOn(store, options) {
  const faults = [];
  const backend = await createBackend({
    store,
    signingKey: SIGNING_KEY,
    defaultTier: "enterprise",
    dangerouslyWeakPasswordHashing: true,
    onError: (error) => faults.push(error),
    ...options,
  });
  return { backend, faults };
}

/** Another session, inside a transaction that has run `text`. */
export async function holding(url, text) {
  const client = await connect(url);
  onTestFinished(() => client.end());
  await client.query(`BEGIN; ${text}`);
  return { commit: () => client.query("COMMIT"), rollBack: () => client.query("ROLLBACK") };
}

/** Resolves once this many sessions of the database are waiting for a lock. */
export async function untilBlocked(url, count) {
  const text = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  await expect.poll(async () => (await query(url, text)).length, EVENTUALLY).toBe(count);
}

/** Starts a transaction that keeps its locks until `release` is called. */
export async function holdLocks(store, locks) {
  let ended;
  const letGo = await new Promise((resolve, reject) => {
    ended = store.transaction(locks, () => new Promise((release) => resolve(release)));
    ended.catch(reject);
  });
  onTestFinished(() => letGo());
  return () => {
    letGo();
    return ended;
  };
}

export function tenantRow(id) {
  return {
    id,
    name: id,
    tier: "free",
    require_expiry: false,
    max_lifetime_days: null,
    created_at: 0,
    suspended_at: null,
  };
}

export function useOf(id, changes) {
  return {
    now: 0,
    day: 0,
    id,
    tenantId: "tnt_1",
    kind: "api_key",
    userId: null,
    purgeAt: null,
    budget: id,
    windowMs: 60_000,
    limit: 10,
    ownLimit: null,
    permitted: true,
    scopes: [],
    graceGeneration: null,
    sessions: [],
    credits: null,
    charge: null,
    ...changes,
  };
}
