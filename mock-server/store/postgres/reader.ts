import type { Stored, TableName } from "../rows.js";
import type { ListQuery, Reader, Resolved } from "../store.js";
import { list } from "./list.js";
import { resolve } from "./resolve.js";
import { isStorable, prepared, type Run } from "./statement.js";

/** Rows come as JSON: it is parsed natively, and a prepared statement survives a new column. */
export class DatabaseReader implements Reader {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  async get<T extends TableName>(table: T, id: string): Promise<Stored<T> | undefined> {
    if (!isStorable(id)) return undefined;
    const statement = prepared(`SELECT row_to_json(t) FROM keyward.${table} t WHERE id = $1`);
    return (await this.#run<Stored<T>>(statement, [id]))[0];
  }

  async getMany<T extends TableName>(table: T, ids: readonly string[]): Promise<Stored<T>[]> {
    if (ids.length === 0) return [];
    const statement = prepared(`SELECT row_to_json(t) FROM keyward.${table} t WHERE id = ANY($1)`);
    return this.#run(statement, [ids.filter(isStorable)]);
  }

  list<T extends TableName>(table: T, query: ListQuery<T>): Promise<Stored<T>[]> {
    return list(this.#run, table, query);
  }

  resolve(hash: string, datasetId?: string): Promise<Resolved | undefined> {
    return resolve(this.#run, hash, datasetId);
  }
}
