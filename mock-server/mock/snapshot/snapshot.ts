import type { Dump } from "../../store/memory/database.js";
import type { ClockState } from "../clock.js";
import type { Fixtures } from "../seed/fixtures.js";

/**
 * A mock's whole state, as JSON. It holds the fixtures' secrets and the signing key, so keep it private.
 * Only `version` is public; later releases can restore it all the same.
 */
export interface Snapshot {
  /** The format. `snapshot()` writes 2. */
  version: 1 | 2;
  /** The rest. */
  [part: string]: unknown;
}

/** The store's tables, and the position in the seeded random stream. */
export interface StoreState {
  tables: Dump;
  random_draws: number;
}

export type SnapshotParts = {
  version: 2;
  signing_key: string;
  clock: ClockState;
  fixtures: Fixtures;
  /** What `reset` returns to. */
  seeded: StoreState;
  current: StoreState;
};
