import type { Stored } from "../rows.js";
import type { Table } from "./table.js";

/** The field that secret and activity rows have besides their columns. It never leaves the store in a dump. */
export const SHORTCUT = "shortcut";

type Activity = Stored<"activity"> & { shortcut?: Stored<"keys"> | null };
type Secret = Stored<"secrets"> & { shortcut?: Activity | null };

/**
 * Leads from a key's secret to its activity row, and from there to the key, without a look-up of either:
 * among many keys, each of those misses the processor's cache several times.
 *
 * An activity row points to a key only while both are the current rows of their tables.
 */
export class Shortcuts {
  readonly #keys: Table<"keys">;
  readonly #activity: Table<"activity">;
  /** The activity row that `keyOf` last found. A request is counted just after, so it is usually needed next. */
  #latest: Activity | undefined;
  /** The last secret found whose key had not been used yet. */
  #unused: Secret | undefined;

  constructor(keys: Table<"keys">, activity: Table<"activity">) {
    this.#keys = keys;
    this.#activity = activity;
  }

  keyOf(secret: Secret): Stored<"keys"> | undefined {
    if (secret.shortcut?.shortcut) {
      this.#latest = secret.shortcut;
      return secret.shortcut.shortcut;
    }
    const key = this.#keys.get(secret.credential_id);
    const activity: Activity | undefined = this.#activity.get(secret.credential_id);
    if (activity) {
      activity.shortcut = key;
      secret.shortcut = activity;
    } else this.#unused = secret;
    return key;
  }

  activityOf(id: string): Stored<"activity"> | undefined {
    const latest = this.#latest;
    return latest?.shortcut && latest.id === id ? latest : this.#activity.get(id);
  }

  /** Called once a credential's first request is counted, so that its second has the shortcut. */
  noteFirstUse(id: string): void {
    if (this.#unused?.credential_id === id) this.keyOf(this.#unused);
  }

  /** Must be called before the key or the activity row with this id is replaced or deleted. */
  invalidate(id: string): void {
    const activity: Activity | undefined = this.#activity.get(id);
    if (activity?.shortcut) activity.shortcut = null;
  }
}
