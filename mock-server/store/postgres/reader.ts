import type { Filter, ListQuery } from "../query.js";
import type { Resolved } from "../resolve.js";
import type { Stored, TableName } from "../rows.js";
import type { Reader } from "../store.js";
import { count, list } from "./list.js";
import { resolveAll } from "./resolve.js";
import { isStorable, type Run } from "./statement.js";

/** Rows come as JSON, which is parsed natively. */
export async function getMany<T extends TableName>(
  run: Run,
  table: T,
  ids: readonly string[],
): Promise<Stored<T>[]> {
  if (ids.length === 0) return [];
  return run(`SELECT row_to_json(t) FROM keyward.${table} t WHERE id = ANY($1)`, [ids.filter(isStorable)]);
}

export class DatabaseReader implements Reader {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  async get<T extends TableName>(table: T, id: string): Promise<Stored<T> | undefined> {
    return (await getMany(this.#run, table, [id]))[0];
  }

  getMany<T extends TableName>(table: T, ids: readonly string[]): Promise<Stored<T>[]> {
    return getMany(this.#run, table, ids);
  }

  list<T extends TableName>(table: T, query: ListQuery<T>): Promise<Stored<T>[]> {
    return list(this.#run, table, query);
  }

  count<T extends TableName>(table: T, filter: Filter<T>, max: number): Promise<number> {
    return count(this.#run, table, filter, max);
  }

  async resolve(hash: string, datasetId?: string): Promise<Resolved | undefined> {
    return (await resolveAll(this.#run, [{ hash, datasetId }]))[0];
  }
}
