import type { Filter, ListQuery } from "../query.js";
import type { Resolved } from "../resolve.js";
import type { ChargeRow, Stored, TableName, Window } from "../rows.js";
import type { Cutoffs, NewRow, Store, Transaction } from "../store.js";
import { UnavailableError } from "../unavailable.js";
import type { Counted, Use } from "../use.js";
import { Batches } from "./batches.js";
import { Connections } from "./connections.js";
import type { Driver } from "./driver.js";
import { eraseTenant } from "./erase.js";
import { inTransaction } from "./locking.js";
import { Claims } from "./meter/claims.js";
import { hitting, settling, spending } from "./meter/jobs.js";
import { Meter } from "./meter/meter.js";
import type { Settings } from "./options.js";
import { DatabaseReader } from "./reader.js";
import type { StoreStats } from "./stats.js";
import { Sweeper } from "./sweep.js";
import { DatabaseTransaction } from "./transaction.js";
import { Turns } from "./turns.js";

/** What every request does is batched. Lists and changes go one by one, each in its share of the pool. */
export class DatabaseStore implements Store {
  readonly #connections: Connections;
  readonly #batches: Batches;
  readonly #meter: Meter;
  readonly #claims: Claims;
  readonly #lists: DatabaseReader;
  readonly #turns: Turns;
  readonly #sweeper: Sweeper;
  #underWay = 0;
  #onIdle = () => {};
  #closed: Promise<void> | undefined;

  constructor(driver: Driver, settings: Settings) {
    const connections = new Connections(driver, settings);
    this.#connections = connections;
    this.#meter = new Meter(connections);
    this.#batches = new Batches(connections, (glimpse) => this.#meter.offer(glimpse));
    this.#claims = new Claims(this.#meter);
    this.#lists = new DatabaseReader(connections.runIn("list"));
    this.#turns = new Turns(settings.timeout);
    this.#sweeper = new Sweeper(connections.runIn("change"));
  }

  resolve(hash: string, datasetId?: string): Promise<Resolved | undefined> {
    return this.#do(() => this.#batches.resolves.add({ hash, datasetId }));
  }

  get<T extends TableName>(table: T, id: string): Promise<Stored<T> | undefined> {
    return this.#do(() => this.#batches.get(table, id));
  }

  getMany<T extends TableName>(table: T, ids: readonly string[]): Promise<Stored<T>[]> {
    return this.#do(() => this.#lists.getMany(table, ids));
  }

  list<T extends TableName>(table: T, query: ListQuery<T>): Promise<Stored<T>[]> {
    return this.#do(() => this.#lists.list(table, query));
  }

  count<T extends TableName>(table: T, filter: Filter<T>, most: number): Promise<number> {
    return this.#do(() => this.#lists.count(table, filter, most));
  }

  transaction<Result>(locks: readonly string[], work: (db: Transaction) => Promise<Result>): Promise<Result> {
    const run = () =>
      inTransaction(this.#connections, locks, (lease) => work(new DatabaseTransaction(lease)));
    return this.#do(() => this.#turns.take(locks, run));
  }

  append(rows: readonly NewRow[]): Promise<boolean> {
    return this.#do(() => this.#batches.append(rows));
  }

  spend(use: Use): Promise<Counted> {
    return this.#do(() => this.#meter.run(spending(use)));
  }

  settle(chargeId: string, cost: number): Promise<ChargeRow | undefined> {
    return this.#do(async () => {
      const charge = await this.#batches.get("charges", chargeId);
      return charge && this.#meter.run(settling(charge, cost));
    });
  }

  hit(id: string, now: number, windowMs: number): Promise<Window> {
    return this.#do(() => this.#meter.run(hitting(id, null, now, windowMs)));
  }

  claim(id: string, tenantId: string, now: number, windowMs: number): Promise<boolean> {
    return this.#do(() => this.#claims.claim(id, tenantId, now, windowMs));
  }

  sweep(now: number, cutoffs: Cutoffs = {}): Promise<void> {
    return this.#do(() => this.#sweeper.sweep(now, cutoffs));
  }

  eraseTenant(tenantId: string): Promise<void> {
    return this.#do(() => eraseTenant(this.#connections, tenantId));
  }

  ping(): Promise<void> {
    return this.#do(() => this.#batches.pings.add());
  }

  stats(): StoreStats {
    const queues = { ...this.#batches.waiting(), counts: this.#meter.waiting, changes: this.#turns.waiting };
    return { pool: this.#connections.stats(), queues };
  }

  /** Every call goes through here, so that `close` can wait for it. */
  async #do<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#closed) throw new UnavailableError("The store is closed.");
    this.#underWay++;
    try {
      return await work();
    } finally {
      if (--this.#underWay === 0) this.#onIdle();
    }
  }

  /** An arrow, so that it can be handed on as a callback. */
  readonly close = (): Promise<void> => {
    this.#sweeper.stop();
    this.#closed ??= new Promise<void>((resolve) => {
      this.#onIdle = resolve;
      if (this.#underWay === 0) resolve();
    }).then(() => this.#connections.close());
    return this.#closed;
  };
}
