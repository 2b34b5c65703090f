import type { Stored, TableName, Window } from "../rows.js";
import type { Soon } from "../soon.js";
import type { ListQuery, Reader, Resolved, Store, Transaction, Use } from "../store.js";
import { Database, type Dump } from "./database.js";
import { hit, spend } from "./meter.js";
import { MemoryTransaction } from "./transaction.js";

/** The default store. Transactions run one at a time, and a read waits its turn rather than see one half done. */
export class MemoryStore implements Store {
  #database = new Database();
  #open: MemoryTransaction | undefined;
  /** Settles when every transaction asked for so far has ended. */
  #queue: Promise<unknown> = Promise.resolve();

  get<T extends TableName>(table: T, id: string): Promise<Stored<T> | undefined> {
    return this.#read((db) => db.get(table, id));
  }

  getMany<T extends TableName>(table: T, ids: readonly string[]): Promise<Stored<T>[]> {
    return this.#read((db) => db.getMany(table, ids));
  }

  list<T extends TableName>(table: T, query: ListQuery<T>): Promise<Stored<T>[]> {
    return this.#read((db) => db.list(table, query));
  }

  resolve(hash: string, datasetId?: string): Soon<Resolved | undefined> {
    return this.#open ? this.#resolveInTurn(hash, datasetId) : this.#database.resolve(hash, datasetId);
  }

  /** Apart from `resolve`, which would otherwise allocate for this closure on every call. */
  #resolveInTurn(hash: string, datasetId: string | undefined): Promise<Resolved | undefined> {
    return this.#read(async (db) => db.resolve(hash, datasetId));
  }

  #read<Result>(read: (db: Reader) => Promise<Result>): Promise<Result> {
    return this.#open ? this.transaction([], read) : read(new MemoryTransaction(this.#database));
  }

  transaction<Result>(
    _locks: readonly string[],
    work: (db: Transaction) => Promise<Result>,
  ): Promise<Result> {
    const result = this.#queue.then(async () => {
      const transaction = new MemoryTransaction(this.#database);
      this.#open = transaction;
      try {
        const value = await work(transaction);
        transaction.database.events.dropOldest();
        return value;
      } catch (error) {
        transaction.rollBack();
        throw error;
      } finally {
        this.#open = undefined;
      }
    });
    // Neither outcome is kept: a result may hold a secret.
    const forget = () => {};
    this.#queue = result.then(forget, forget);
    return result;
  }

  spend(use: Use): Window {
    return spend(this.#database, use);
  }

  async hit(id: string, now: number, windowMs: number): Promise<Window> {
    return hit(this.#database, id, now, windowMs);
  }

  sweep(now: number): Promise<void> {
    return this.transaction([], async () => this.#database.sweep(now));
  }

  async ping(): Promise<void> {}

  /** Every committed row. */
  dump(): Dump {
    const dump = this.#database.dump();
    if (this.#open?.database !== this.#database) return dump;
    const committed = new Database(dump);
    this.#open.rollBack(committed);
    return committed.dump();
  }

  /** Replaces every row. A transaction under way ends in the tables that are thrown away. */
  load(dump: Dump): void {
    this.#database = new Database(dump);
  }
}
