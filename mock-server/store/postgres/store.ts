import type { Window } from "../rows.js";
import type { Store, Transaction, Use } from "../store.js";
import { Connections } from "./connections.js";
import type { Driver } from "./driver.js";
import { inTransaction } from "./locking.js";
import { hit, spend } from "./meter.js";
import type { Settings } from "./options.js";
import { DatabaseReader } from "./reader.js";
import { prepared } from "./statement.js";
import { sweepBatch } from "./sweep.js";
import { DatabaseTransaction } from "./transaction.js";
import { Turns } from "./turns.js";

/** What is left waits for the next sweep. */
const MAX_SWEEP_BATCHES = 100;
/** A write of nothing. Verifying writes, so a read-only standby must not pass for healthy. */
const PING = prepared("DELETE FROM keyward.windows WHERE false");

/** Transactions have a pool of their own, so that changes waiting for a lock never hold up a verification. */
export class DatabaseStore extends DatabaseReader implements Store {
  readonly #statements: Connections;
  readonly #transactions: Connections;
  readonly #turns: Turns;
  #sweeping: Promise<void> | undefined;
  #sweepAt = 0;
  #closing = false;

  constructor(driver: Driver, settings: Settings) {
    const statements = new Connections(driver, settings, Math.ceil(settings.maxConnections / 2));
    super(statements.run);
    this.#statements = statements;
    this.#transactions = new Connections(driver, settings, Math.floor(settings.maxConnections / 2));
    this.#turns = new Turns(settings.timeout);
  }

  transaction<Result>(locks: readonly string[], work: (db: Transaction) => Promise<Result>): Promise<Result> {
    return this.#turns.take(locks, () =>
      inTransaction(this.#transactions, locks, (run) => work(new DatabaseTransaction(run))),
    );
  }

  spend(use: Use): Promise<Window> {
    return spend(this.#statements.run, use);
  }

  hit(id: string, now: number, windowMs: number): Promise<Window> {
    return hit(this.#statements.run, id, now, windowMs);
  }

  /** One sweep runs at a time. A call meanwhile joins it, and moves its time on. */
  sweep(now: number): Promise<void> {
    this.#sweepAt = now;
    this.#sweeping ??= this.#sweepAll().finally(() => {
      this.#sweeping = undefined;
    });
    return this.#sweeping;
  }

  async #sweepAll(): Promise<void> {
    for (let batch = 0; batch < MAX_SWEEP_BATCHES && !this.#closing; batch++) {
      const now = this.#sweepAt;
      if (!(await sweepBatch(this.#transactions.run, now)) && now === this.#sweepAt) return;
    }
  }

  async ping(): Promise<void> {
    await this.#statements.run(PING);
  }

  /** An arrow, so that it can be handed on as a callback. */
  readonly close = async (): Promise<void> => {
    this.#closing = true;
    await this.#turns.drain();
    await Promise.all([this.#statements.close(), this.#transactions.close()]);
  };
}
