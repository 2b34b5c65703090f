/**
 * Keeps a backend's records in PostgreSQL, so that they last and replicas share them. It needs the
 * package `pg`. Start at {@link postgresStore}.
 *
 * @module keyward/postgres
 */
import type { Store } from "../store.js";
import { loadDriver } from "./driver.js";
import { migrate } from "./migrate.js";
import { type PostgresOptions, readOptions } from "./options.js";
import type { StoreStats } from "./stats.js";
import { DatabaseStore } from "./store.js";

export type { PostgresOptions };

/** The `store` option of `createBackend`, on a pool of connections. */
export interface PostgresStore extends Store {
  /** Lets the work under way finish, then closes every connection. Later requests get 503. */
  close(): Promise<void>;
  /** @internal */
  stats(): StoreStats;
}

/**
 * Connects, and creates or upgrades the tables in the schema `keyward`. Replicas may start together.
 * If the database is lost later, requests get 503 until it is back.
 *
 * @param options A `postgres://` URL, or options that hold one.
 * @throws `ConnectionError` if the database cannot be reached.
 * @throws `ConfigurationError` if `pg` is missing, the URL is wrong, or a newer release has upgraded the tables.
 * @example
 * ```ts
 * import { postgresStore } from "keyward/postgres";
 * import { createBackend } from "keyward/server";
 *
 * const store = await postgresStore("postgres://keyward@localhost/keyward");
 * const backend = await createBackend({ store, signingKey: process.env.KEYWARD_SIGNING_KEY });
 * console.log((await backend.fetch("http://localhost/health")).status);
 * await store.close();
 * ```
 */
export async function postgresStore(options: string | PostgresOptions): Promise<PostgresStore> {
  const settings = readOptions(options);
  const driver = await loadDriver();
  await migrate(driver, settings);
  return new DatabaseStore(driver, settings);
}
