import { type NamedRecord, type Records, writeRecord } from "../records.js";
import type { Statement } from "../statement.js";

const TABLES = ["windows", "activity", "sessions", "charges"] as const;
type Table = (typeof TABLES)[number];
type Layout = `counted_${Table}`;

/** The ids of the rows that a piece of counting reads or writes. */
export type Needs = { [T in Table]?: readonly string[] };

/** A row; false if another transaction holds it; or null if there is none. */
type Found<Row> = Row | false | null;

/** One table's rows in a batch. */
class Sheet<Name extends Layout> {
  readonly found = new Map<string, Found<Records[Name]>>();
  readonly changed = new Map<string, Records[Name]>();
  readonly added = new Map<string, Records[Name]>();

  constructor(private readonly layout: Name) {}

  get(id: string): Records[Name] | undefined {
    return this.found.get(id) || this.added.get(id);
  }

  /** Notes a row to be written, as it is when the batch ends. */
  put(row: Records[Name]): Records[Name] {
    if (this.found.get(row.id)) {
      this.found.set(row.id, row);
      this.changed.set(row.id, row);
    } else this.added.set(row.id, row);
    return row;
  }

  changedRecords(): string[] {
    return [...this.changed.values()].map((row) => writeRecord(this.layout, row));
  }

  /** In one order everywhere, so two batches that make the same rows never wait for each other. */
  addedRecords(): string[] {
    const rows = [...this.added.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
    return rows.map((row) => writeRecord(this.layout, row));
  }
}

/** The rows that one batch counts in. They are locked and read together, changed here, and saved together. */
export class Ledger {
  readonly windows = new Sheet("counted_windows");
  readonly activity = new Sheet("counted_activity");
  readonly sessions = new Sheet("counted_sessions");
  readonly charges = new Sheet("counted_charges");

  want(needs: Needs): void {
    for (const table of TABLES) for (const id of needs[table] ?? []) this[table].found.set(id, null);
  }

  /** The statement whose answer `fill` takes. */
  lock(wait: boolean): Statement {
    const ids = TABLES.map((table) => [...this[table].found.keys()]);
    return { text: "SELECT keyward.lock_counters($1, $2, $3, $4, $5)", values: [...ids, wait] };
  }

  fill(answers: readonly Found<Pick<NamedRecord, "row">>[]): void {
    let at = 0;
    for (const table of TABLES) {
      const found: Map<string, unknown> = this[table].found;
      for (const id of found.keys()) {
        const answer = answers[at++];
        found.set(id, answer ? answer.row : answer);
      }
    }
  }

  holds(needs: Needs): boolean {
    return !TABLES.some((table) => needs[table]?.some((id) => this[table].found.get(id) === false));
  }

  /** For a ledger of one activity row, which was read at this version and is not locked. */
  saveIfUnchanged(version: string | null): Statement {
    const [counted] = [...this.activity.changedRecords(), ...this.activity.addedRecords()];
    const values = [version, counted, this.charges.addedRecords()];
    return { text: "SELECT keyward.save_if_unchanged($1, $2, $3)", values };
  }

  save(): Statement {
    const changed = TABLES.map((table) => this[table].changedRecords());
    const added = [this.windows, this.activity, this.charges].map((sheet) => sheet.addedRecords());
    return {
      text: "SELECT FROM keyward.save_counters($1, $2, $3, $4, $5, $6, $7)",
      values: [...changed, ...added],
    };
  }
}
