import type { SessionCounters, Tables } from "../../rows.js";
import { versionedName } from "../functions/names.js";
import {
  COUNTER_TABLES,
  type CounterTable,
  counterLayout,
  INSERTED_TABLES,
  type Layout,
} from "../layouts.js";
import { type TableRecord, writeRecord } from "../records.js";
import type { Statement } from "../statement.js";

const LOCK = `SELECT ${versionedName("lock_counters")}($1, $2, $3, $4, $5)`;
const SAVE = `SELECT FROM ${versionedName("save_counters")}($1, $2, $3, $4, $5, $6, $7)`;

const WINDOWS = counterLayout("windows");
const ACTIVITY = counterLayout("activity");
const SESSIONS = counterLayout("sessions");
const CHARGES = counterLayout("charges");

/** The ids of the rows that a job reads or writes. */
export type RowIds = { [T in CounterTable]?: readonly string[] };

/** A row; false if another transaction holds it; or null if there is none. */
type Found<Row> = Row | false | null;

/** One table's rows in a batch. */
class LedgerTable<Row extends { id: string }> {
  readonly found = new Map<string, Found<Row>>();
  readonly changed = new Map<string, Row>();
  readonly added = new Map<string, Row>();

  constructor(private readonly layout: Layout) {}

  get(id: string): Row | undefined {
    return this.found.get(id) || this.added.get(id);
  }

  /** Marks a row to be saved. Later changes to it in the same batch are saved too. */
  put(row: Row): Row {
    if (this.found.get(row.id)) {
      this.found.set(row.id, row);
      this.changed.set(row.id, row);
    } else this.added.set(row.id, row);
    return row;
  }

  changedRecords(): string[] {
    return [...this.changed.values()].map((row) => writeRecord(this.layout, row));
  }

  /** Sorted, so that two batches that insert the same rows cannot deadlock. */
  addedRecords(): string[] {
    const rows = [...this.added.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
    return rows.map((row) => writeRecord(this.layout, row));
  }
}

/** The rows that one batch counts in. They are locked and read together, changed here, and saved together. */
export class Ledger {
  readonly windows = new LedgerTable<Tables["windows"]>(WINDOWS);
  readonly activity = new LedgerTable<Tables["activity"]>(ACTIVITY);
  readonly sessions = new LedgerTable<SessionCounters & { id: string }>(SESSIONS);
  readonly charges = new LedgerTable<Tables["charges"]>(CHARGES);

  include(rowIds: RowIds): void {
    for (const table of COUNTER_TABLES) for (const id of rowIds[table] ?? []) this[table].found.set(id, null);
  }

  /** The statement that locks and reads the rows. Pass its result to `fill`. */
  lock(wait: boolean): Statement {
    const ids = COUNTER_TABLES.map((table) => [...this[table].found.keys()]);
    return { text: LOCK, values: [...ids, wait] };
  }

  fill(answers: readonly Found<TableRecord>[]): void {
    let at = 0;
    for (const table of COUNTER_TABLES) {
      const found: Map<string, unknown> = this[table].found;
      for (const id of found.keys()) {
        const answer = answers[at++];
        found.set(id, answer ? answer.row : answer);
      }
    }
  }

  canApply(rowIds: RowIds): boolean {
    return !COUNTER_TABLES.some((table) => rowIds[table]?.some((id) => this[table].found.get(id) === false));
  }

  /** For a ledger of one activity row, which was read at this version and is not locked. */
  saveIfUnchanged(version: string | null): Statement {
    const [counted] = [...this.activity.changedRecords(), ...this.activity.addedRecords()];
    const values = [version, counted, this.charges.addedRecords()];
    return { text: `SELECT ${versionedName("save_if_unchanged")}($1, $2, $3)`, values };
  }

  save(): Statement {
    const changed = COUNTER_TABLES.map((table) => this[table].changedRecords());
    const added = INSERTED_TABLES.map((table) => this[table].addedRecords());
    return { text: SAVE, values: [...changed, ...added] };
  }
}
