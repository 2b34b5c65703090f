import type { Stored, TableName, Tables } from "../rows.js";
import type { ListQuery, Resolved, Transaction } from "../store.js";
import type { Database } from "./database.js";

interface Undo {
  table: TableName;
  id: string;
  before: Stored<TableName> | undefined;
}

/** Writes straight to the tables and remembers how to take it back. Rows are replaced, never changed. */
export class MemoryTransaction implements Transaction {
  readonly #undo: Undo[] = [];

  constructor(readonly database: Database) {}

  async get<T extends TableName>(table: T, id: string): Promise<Stored<T> | undefined> {
    return this.database.tables[table].get(id);
  }

  async getMany<T extends TableName>(table: T, ids: readonly string[]): Promise<Stored<T>[]> {
    const rows = this.database.tables[table];
    return ids.map((id) => rows.get(id)).filter((row) => row !== undefined);
  }

  async list<T extends TableName>(table: T, query: ListQuery<T>): Promise<Stored<T>[]> {
    return this.database.tables[table].list(query);
  }

  async resolve(hash: string, datasetId?: string): Promise<Resolved | undefined> {
    return this.database.resolve(hash, datasetId);
  }

  async insert<T extends TableName>(table: T, row: Tables[T]): Promise<void> {
    const stored = this.database.insert(table, row);
    if ("scopes" in stored) stored.scopes = this.database.shared(stored.scopes);
    this.#undo.push({ table, id: row.id, before: undefined });
  }

  async update<T extends TableName>(table: T, id: string, changes: Partial<Tables[T]>): Promise<void> {
    const before = this.database.tables[table].get(id);
    if (before) this.#replace(table, before, { ...before, ...changes });
  }

  async delete(table: TableName, id: string): Promise<void> {
    const before = this.database.tables[table].get(id);
    if (before) this.#replace(table, before, undefined);
  }

  #replace<T extends TableName>(table: T, before: Stored<T>, after: Stored<T> | undefined): void {
    this.database.replace(table, before, after);
    this.#undo.push({ table, id: before.id, before } as Undo);
  }

  /** Takes the writes back, in the transaction's own database or in a copy of it. */
  rollBack(database = this.database): void {
    for (const { table, id, before } of this.#undo.toReversed())
      database.replace(table, database.tables[table].get(id), before);
  }
}
