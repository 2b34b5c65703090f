import type { Resolved } from "../resolve.js";
import type { Stored, TableName } from "../rows.js";
import type { NewRow } from "../store.js";
import { appendAll } from "./append.js";
import { Batcher } from "./batcher.js";
import type { Connections } from "./connections.js";
import type { ActivitySnapshot } from "./meter/optimistic.js";
import { getMany } from "./reader.js";
import { type Lookup, resolveAll } from "./resolve.js";
import type { Run } from "./statement.js";

/**
 * A real commit that leaves no row. Verifying a credential writes, so a database that cannot commit must not
 * pass for healthy.
 */
const PING = `
  INSERT INTO keyward.windows (id, count, ends_at) VALUES ('health:' || pg_backend_pid(), 0, 0);
  DELETE FROM keyward.windows WHERE id = 'health:' || pg_backend_pid()`;

/** The store's calls that are batched into shared round trips. Counting is batched separately, by `Meter`. */
export class BatchedCalls {
  readonly resolves: Batcher<Lookup, Resolved | undefined>;
  readonly pings: Batcher<void, void>;
  readonly #appends: Batcher<readonly NewRow[], boolean | Error>;
  readonly #gets = new Map<TableName, Batcher<string, unknown>>();
  readonly #connections: Connections;

  constructor(connections: Connections, onSnapshot: (snapshot: ActivitySnapshot) => void) {
    this.#connections = connections;
    // Without `PLANNING`, because the SQL function sets its own planner options.
    const read: Run = (text, values) => connections.commit("read", [{ text, values }]);
    this.resolves = new Batcher((lookups) => resolveAll(read, lookups, onSnapshot), this.#limits(2, 256));
    this.#appends = new Batcher((appends) => appendAll(connections, appends), this.#limits(2, 128));
    this.pings = new Batcher(() => connections.runIn("write")(PING), this.#limits(1, Infinity));
  }

  #limits(concurrency: number, size: number) {
    return { concurrency, size, timeout: this.#connections.timeout };
  }

  get<T extends TableName>(table: T, id: string): Promise<Stored<T> | undefined> {
    const batcher =
      this.#gets.get(table) ?? new Batcher((ids) => this.#getEach(table, ids), this.#limits(1, 256));
    this.#gets.set(table, batcher);
    return batcher.add(id) as Promise<Stored<T> | undefined>;
  }

  async #getEach(table: TableName, ids: string[]): Promise<unknown[]> {
    const rows = await getMany(this.#connections.runIn("read"), table, ids);
    const byId = new Map(rows.map((row) => [row.id, row]));
    return ids.map((id) => byId.get(id));
  }

  async append(rows: readonly NewRow[]): Promise<boolean> {
    const result = await this.#appends.add(rows);
    if (typeof result !== "boolean") throw result;
    return result;
  }

  waiting(): { reads: number; appends: number } {
    const reads = [this.resolves, ...this.#gets.values()].reduce((sum, { waiting }) => sum + waiting, 0);
    return { reads, appends: this.#appends.waiting };
  }
}
