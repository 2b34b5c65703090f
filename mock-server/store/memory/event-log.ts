import type { Stored } from "../rows.js";
import { SortedList } from "./sorted-list.js";
import { Table } from "./table.js";

const MAX_EVENTS = 100_000;

type Event = Stored<"audit_events">;

/** The audit events. They have no map by id: only a rollback looks one up, and it is always among the newest. */
export class EventLog extends Table<"audit_events"> {
  readonly #events = new SortedList<Event>();

  constructor() {
    super("audit_events");
  }

  override get(id: string): Event | undefined {
    let found: Event | undefined;
    this.#events.walk(undefined, true, (event) => {
      if (event.id === id) found = event;
      return !found;
    });
    return found;
  }

  override all(): Event[] {
    return this.#events.toArray();
  }

  protected override storeRow(before: Event | undefined, after: Event | undefined): void {
    if (before) this.#events.remove(before.seq);
    if (after) this.#events.add(after);
  }

  dropOldest(): void {
    while (this.#events.size > MAX_EVENTS) this.replace(this.#events.first(), undefined);
  }
}
