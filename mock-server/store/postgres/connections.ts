import type { Pool, PoolClient } from "pg";
import { UnavailableError } from "../unavailable.js";
import type { Driver } from "./driver.js";
import { toFault } from "./faults.js";
import type { Settings } from "./options.js";
import type { Run } from "./statement.js";

const ignore = () => {};

/** The server keeps the timeouts too, so that a replica that freezes or vanishes gives up its locks. */
function sessionSetup(timeout: number): string {
  return `
    SET statement_timeout = ${timeout};
    SET idle_in_transaction_session_timeout = ${timeout};
    SET default_transaction_isolation = 'read committed';
    -- Every statement has its index. A plan made while a table was small must not outlive that.
    SET enable_seqscan = off;
    SET enable_bitmapscan = off;
    SET jit = off`;
}

/** A pool in which every wait is bounded, and whose errors are safe to log. */
export class Connections {
  readonly #pool: Pool;
  readonly #settings: Settings;
  readonly #setUp = new WeakSet<PoolClient>();
  #users = 0;
  #onUnused = ignore;
  #closed: Promise<void> | undefined;

  constructor({ Pool }: Driver, settings: Settings, max: number) {
    this.#settings = settings;
    this.#pool = new Pool({
      connectionString: settings.connectionString,
      max,
      connectionTimeoutMillis: settings.timeout,
      query_timeout: settings.timeout,
      idleTimeoutMillis: 60_000,
      allowExitOnIdle: true,
      keepAlive: true,
      fallback_application_name: "keyward",
      // Not the driver's parsers, which the host may have changed for its own queries.
      types: { getTypeParser: () => JSON.parse },
    });
    // Unheard, these would end the process. A broken connection leaves the pool, or fails its next statement.
    this.#pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
  }

  /** Runs one statement, as a transaction of its own. */
  readonly run: Run = (statement, values) => this.use((run) => run(statement, values));

  /** Lends one connection. After an `UnavailableError` its state is unknown, so it is closed. */
  async use<Result>(work: (run: Run) => Promise<Result>): Promise<Result> {
    if (this.#closed) throw new UnavailableError("The store is closed.");
    this.#users++;
    let client: PoolClient | undefined;
    let broken: Error | undefined;
    const run: Run = ({ name, text }, values) =>
      new Promise((resolve, reject) => {
        if (!client || broken) throw broken ?? new Error("This transaction has ended.");
        client.query({ name, text, values, rowMode: "array" }, (error, result) => {
          // A script of several statements has a list of results, which nobody reads.
          if (!error) return resolve(result.rows?.map(([value]) => value) ?? []);
          const fault = toFault(error, this.#settings.secrets);
          if (fault instanceof UnavailableError) broken = fault;
          reject(fault);
        });
      });
    try {
      client = await this.#connect();
      if (!this.#setUp.has(client)) {
        await run({ text: sessionSetup(this.#settings.timeout) });
        this.#setUp.add(client);
      }
      return await work(run);
    } finally {
      client?.release(broken);
      client = undefined;
      if (--this.#users === 0) this.#onUnused();
    }
  }

  #connect(): Promise<PoolClient> {
    return new Promise<PoolClient>((resolve, reject) => {
      this.#pool.connect((error, client) => (client ? resolve(client) : reject(error)));
    }).catch((error) => {
      throw toFault(error, this.#settings.secrets, true);
    });
  }

  close(): Promise<void> {
    // An ending pool would leave those who wait for a connection without an answer.
    this.#closed ??= new Promise<void>((resolve) => {
      this.#onUnused = resolve;
      if (this.#users === 0) resolve();
    }).then(() => this.#pool.end());
    return this.#closed;
  }
}
