import type { Scope } from "../../../src/scopes.js";
import type { Stored, TableName, Tables } from "../rows.js";
import { schema, tableNames } from "../schema.js";
import type { Resolved } from "../store.js";
import { SortedList } from "./sorted-list.js";
import { Table } from "./table.js";

const MAX_AUDIT_EVENTS = 100_000;
const MAX_SHARED_LISTS = 1000;

/** A number's field must start as a number, or each change to it would allocate. */
const BLANKS: Record<string, number> = { time: 0.5, integer: 0 };

/** V8 keeps a parsed object's fields inside it, where they are smaller and quicker to reach than a spread's. */
const BLANK_ROWS = Object.fromEntries(
  tableNames.map((name) => {
    const columns = Object.entries({ seq: "integer", ...schema[name].columns });
    return [
      name,
      JSON.stringify(Object.fromEntries(columns.map(([column, type]) => [column, BLANKS[type] ?? null]))),
    ];
  }),
) as Record<TableName, string>;

/** Every row of a store, as plain data. */
export type Dump = { [T in TableName]: Stored<T>[] };

/** The tables of a memory store. Everything here is synchronous; `MemoryStore` adds the waiting. */
export class Database {
  readonly tables = Object.fromEntries(tableNames.map((name) => [name, new Table(name)])) as {
    [T in TableName]: Table<T>;
  };
  readonly #auditOrder = new SortedList<Stored<"audit_events">>();
  readonly #scopeLists = new Map<string, readonly Scope[]>();
  #lastSeq = 0;

  constructor(dump?: Dump) {
    for (const name of tableNames) {
      // Copied, because counters change in place.
      for (const row of dump?.[name] ?? []) this.put(name, row.id, { ...row });
    }
  }

  put<T extends TableName>(name: T, id: string, row: Stored<T> | undefined): Stored<T> | undefined {
    const before = this.tables[name].put(id, row);
    if (row && row.seq > this.#lastSeq) this.#lastSeq = row.seq;
    if (name === "audit_events") {
      if (before) this.#auditOrder.remove(before.seq);
      if (row) this.#auditOrder.add(row as Stored<"audit_events">);
    }
    return before;
  }

  insert<T extends TableName>(name: T, fields: Tables[T]): Stored<T> {
    if (this.tables[name].rows.has(fields.id)) throw new Error(`A row of ${name} already has this id.`);
    const row: Stored<T> = Object.assign(JSON.parse(BLANK_ROWS[name]), fields);
    row.seq = this.#lastSeq + 1;
    this.put(name, row.id, row);
    return row;
  }

  /** Most keys have one of a few lists of scopes, so equal lists are held once. */
  shared(scopes: readonly Scope[]): readonly Scope[] {
    const name = scopes.join(" ");
    if (!this.#scopeLists.has(name) && this.#scopeLists.size < MAX_SHARED_LISTS)
      this.#scopeLists.set(name, scopes);
    return this.#scopeLists.get(name) ?? scopes;
  }

  dropOldestAuditEvents(): void {
    while (this.#auditOrder.size > MAX_AUDIT_EVENTS) {
      this.put("audit_events", this.#auditOrder.first()?.id as string, undefined);
    }
  }

  resolve(hash: string, datasetId: string | undefined): Resolved | undefined {
    const { secrets, sessions, keys, robot_tokens, logins, tenants, users, datasets } = this.tables;
    const secret = secrets.rows.get(hash);
    if (!secret) return undefined;

    const { kind, credential_id: id } = secret;
    const session = kind === "session" ? sessions.rows.get(id) : undefined;
    const key = kind === "key" ? keys.rows.get(id) : session && keys.rows.get(session.key_id);
    const token = kind === "robot_token" ? robot_tokens.rows.get(id) : undefined;
    const login = kind === "login" || kind === "refresh" ? logins.rows.get(id) : undefined;
    const credential = key ?? token ?? login;
    const tenant = credential && tenants.rows.get(credential.tenant_id);
    if (!tenant) return undefined;

    const user = credential.user_id === null ? undefined : users.rows.get(credential.user_id);
    const hasDataset = datasetId !== undefined && datasets.rows.get(datasetId)?.tenant_id === tenant.id;
    return { secret, tenant, key, session, login, token, user, hasDataset };
  }
}
