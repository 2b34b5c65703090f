import { setTimeout as sleep } from "node:timers/promises";
import type { Pool, PoolClient } from "pg";
import type { Driver } from "./driver.js";
import { toFault } from "./faults.js";
import { Gate } from "./gate.js";
import { Lease } from "./lease.js";
import type { Settings } from "./options.js";
import type { Run, Statement } from "./statement.js";
import type { StoreStats } from "./stats.js";

/**
 * What a connection is wanted for. The batches that verify requests `read` and `write`. What may be
 * slow has only a share of the pool: to `list`, to `change`, and to `wait` for a locked row.
 */
export type Lane = "read" | "write" | "list" | "change" | "wait";

/** Every statement has its index, and the order of a page comes from it, however stale the statistics are. */
export const PLANNING: readonly Statement[] = ["enable_seqscan", "enable_bitmapscan", "jit"].map((name) => ({
  text: `SET LOCAL ${name} = off`,
}));

const ignore = () => {};

/** Whether one of Keyward's writes has been running for so many milliseconds, as one that waits for a standby does. */
const IS_WRITE_STUCK = `
  SELECT to_json(EXISTS (
    SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = current_setting('application_name')
      AND state = 'active' AND backend_xid IS NOT NULL AND query_start < now() - $1 * interval '1 millisecond'))`;

/** The pool. Nothing is set or prepared beyond one transaction, so it may lead to a pooler in any mode. */
export class Connections {
  /** Starts a transaction. The server keeps the timeout too, so that it stops what nobody waits for. */
  readonly #begin: readonly Statement[];
  /** Starts one that holds locks between round trips. A replica that freezes or vanishes gives them up. */
  readonly beginHolding: readonly Statement[];
  readonly timeout: number;
  readonly #pool: Pool;
  readonly #settings: Settings;
  readonly #gates: Record<Lane, Gate[]>;
  #overdue = 0;
  readonly #closing = new AbortController();

  constructor({ Pool }: Driver, settings: Settings) {
    const { connectionString, maxConnections: max, timeout } = settings;
    this.#settings = settings;
    this.timeout = timeout;
    this.#pool = new Pool({
      connectionString,
      max,
      connectionTimeoutMillis: timeout,
      idleTimeoutMillis: 60_000,
      allowExitOnIdle: true,
      keepAlive: true,
      fallback_application_name: "keyward",
    });
    // Unheard, these would end the process. A broken connection leaves the pool, or fails its next statement.
    this.#pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));

    const share = (part: number) => new Gate(Math.max(1, Math.floor(max * part)), timeout);
    // One connection never writes, so that there is always one to ask what became of the others.
    const writers = new Gate(max - 1, timeout);
    this.#gates = {
      read: [],
      write: [writers],
      list: [share(1 / 4)],
      change: [share(1 / 2), writers],
      wait: [share(1 / 8), writers],
    };
    this.#begin = [
      // At a stricter level the snapshot would be older than the locks, and miss what their last holder wrote.
      "BEGIN ISOLATION LEVEL READ COMMITTED",
      `SET LOCAL statement_timeout = ${timeout}`,
    ].map((text) => ({ text }));
    this.beginHolding = [
      ...this.#begin,
      { text: `SET LOCAL idle_in_transaction_session_timeout = ${timeout}` },
    ];
  }

  /** Runs a whole transaction in one round trip. */
  commit<Value>(lane: Lane, statements: readonly Statement[]): Promise<Value[]> {
    return this.use(lane, (lease) => lease.send([...this.#begin, ...statements, { text: "COMMIT" }]));
  }

  /** Runs each statement as a transaction of its own. */
  runIn(lane: Lane): Run {
    return (text, values) => this.commit(lane, [...PLANNING, { text, values }]);
  }

  hasRoom(lane: Lane): boolean {
    return this.#gates[lane].every((gate) => gate.hasRoom);
  }

  /** Lends a connection for one transaction, and rolls back if `work` throws. */
  async use<Result>(lane: Lane, work: (lease: Lease) => Promise<Result>): Promise<Result> {
    const entered: Gate[] = [];
    let client: PoolClient | undefined;
    let lease: Lease | undefined;
    const release = () => {
      client?.release(lease?.broken);
      for (const gate of entered) gate.leave();
    };
    try {
      for (const gate of this.#gates[lane]) {
        await gate.enter();
        entered.push(gate);
      }
      client = await this.#connect();
      lease = new Lease(client, this.#settings);
      return await work(lease);
    } catch (error) {
      await lease?.rollBack();
      throw error;
    } finally {
      lease?.end();
      if (lease?.overdue && lane !== "read" && lane !== "list") this.#outwait(lease.overdue).then(release);
      else release();
    }
  }

  #connect(): Promise<PoolClient> {
    return new Promise<PoolClient>((resolve, reject) => {
      this.#pool.connect((error, client) => (client ? resolve(client) : reject(error)));
    }).catch((error) => {
      throw toFault(error, this.#settings.secrets, true);
    });
  }

  /**
   * A commit that waits for a standby has no timeout, and its session outlives the connection. So that
   * such sessions cannot fill the server, each keeps its place in the pool until it answers, or until
   * the server says that nothing is stuck: then it is the connection that was lost.
   */
  async #outwait(answer: Promise<unknown>): Promise<void> {
    const { timeout } = this;
    const answered = new AbortController();
    const signal = AbortSignal.any([answered.signal, this.#closing.signal]);
    answer.then(() => answered.abort());
    this.#overdue++;
    while (!signal.aborted) {
      const [isStuck] = await this.runIn("read")<boolean>(IS_WRITE_STUCK, [timeout / 8]).catch(() => [true]);
      if (!isStuck) break;
      await sleep(timeout, undefined, { signal, ref: false }).catch(ignore);
    }
    this.#overdue--;
  }

  stats(): StoreStats["pool"] {
    const { totalCount: open, idleCount: idle, waitingCount } = this.#pool;
    const gates = [...new Set(Object.values(this.#gates).flat())];
    const waiting = gates.reduce((sum, gate) => sum + gate.waiting, waitingCount);
    return { max: this.#settings.maxConnections, open, idle, waiting, overdue: this.#overdue };
  }

  /** Nobody may be waiting for a connection: an ending pool would leave them without an answer. */
  close(): Promise<void> {
    this.#closing.abort();
    return this.#pool.end();
  }
}
