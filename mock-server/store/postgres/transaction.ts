import type { TableName, Tables } from "../rows.js";
import type { Transaction } from "../store.js";
import { columnsOf } from "./columns.js";
import { DatabaseReader } from "./reader.js";
import { isStorable, prepared, type Run } from "./statement.js";

export class DatabaseTransaction extends DatabaseReader implements Transaction {
  readonly #run: Run;

  constructor(run: Run) {
    super(run);
    this.#run = run;
  }

  async insert<T extends TableName>(table: T, row: Tables[T]): Promise<void> {
    const columns = columnsOf(table, row);
    const names = columns.map(([name]) => name);
    const places = columns.map((_, index) => `$${index + 1}`);
    await this.#run(
      prepared(`INSERT INTO keyward.${table} (${names.join(", ")}) VALUES (${places.join(", ")})`),
      columns.map(([, value]) => value),
    );
  }

  async update<T extends TableName>(table: T, id: string, changes: Partial<Tables[T]>): Promise<void> {
    const columns = columnsOf(table, changes).filter(([, value]) => value !== undefined);
    if (columns.length === 0 || !isStorable(id)) return;
    const assignments = columns.map(([name], index) => `${name} = $${index + 2}`);
    await this.#run(prepared(`UPDATE keyward.${table} SET ${assignments.join(", ")} WHERE id = $1`), [
      id,
      ...columns.map(([, value]) => value),
    ]);
  }

  async delete(table: TableName, id: string): Promise<void> {
    if (isStorable(id)) await this.#run(prepared(`DELETE FROM keyward.${table} WHERE id = $1`), [id]);
  }
}
