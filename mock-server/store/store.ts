import type { PrincipalKind } from "../../src/generated/models.js";
import type { Scope } from "../../src/scopes.js";
import type {
  KeyRow,
  LoginRow,
  RobotTokenRow,
  SecretRow,
  SessionRow,
  Stored,
  TableName,
  Tables,
  TenantRow,
  UserRow,
  Window,
} from "./rows.js";
import type { Soon } from "./soon.js";

/** The most earlier days that an activity row keeps. */
export const HISTORY_DAYS = 30;

export interface ListQuery<T extends TableName> {
  /** Columns that must equal these values. Null matches null. One must be indexed. */
  where: Partial<Tables[T]>;
  /** Only rows with `created_at` at or after this. */
  since?: number;
  /** Only rows past this `seq`, in the direction of travel. */
  after?: number;
  descending?: boolean;
  limit?: number;
}

/** A secret with every row needed to judge it, as of one instant. */
export interface Resolved {
  secret: SecretRow;
  tenant: TenantRow;
  /** For a key, and for a session its key. */
  key?: KeyRow;
  session?: SessionRow;
  login?: LoginRow;
  token?: RobotTokenRow;
  /** The `user_id` of the key, login or token, unless that user was removed. */
  user?: UserRow;
  /** Whether the dataset asked about exists in this tenant. */
  hasDataset: boolean;
}

/** One authenticated request, to be counted. */
export interface Use {
  now: number;
  /** The UTC day of `now`, in days since the epoch. */
  day: number;
  /** The activity row to write, and what a new one holds. */
  id: string;
  tenantId: string;
  kind: PrincipalKind;
  userId: string | null;
  purgeAt: number | null;
  /** Whose window to count in: the activity row's own if equal to `id`, else a `windows` row. Null counts nowhere. */
  budget: string | null;
  windowMs: number;
  limit: number;
  /** The request counts as allowed if this is true and the window's count is then within `limit`. */
  permitted: boolean;
  /** Added to `used_scopes` if the request is allowed. */
  scopes: readonly Scope[];
  /** The secret's generation, if it is in its grace. */
  graceGeneration: number | null;
}

export interface Reader {
  /** @internal Undefined if there is no such row. */
  get<T extends TableName>(table: T, id: string): Promise<Stored<T> | undefined>;
  /** @internal Those that exist, in any order. */
  getMany<T extends TableName>(table: T, ids: readonly string[]): Promise<Stored<T>[]>;
  /** @internal Ordered by `seq`. */
  list<T extends TableName>(table: T, query: ListQuery<T>): Promise<Stored<T>[]>;
  /** @internal One round trip. Undefined if the secret or its credential is unknown. */
  resolve(hash: string, datasetId?: string): Soon<Resolved | undefined>;
}

export interface Transaction extends Reader {
  insert<T extends TableName>(table: T, row: Tables[T]): Promise<void>;
  update<T extends TableName>(table: T, id: string, changes: Partial<Tables[T]>): Promise<void>;
  delete(table: TableName, id: string): Promise<void>;
}

/**
 * Where a backend keeps its records: in memory by default, or what `postgresStore` returns.
 * A store holds no rules. You cannot write your own: what it must do is internal.
 */
export interface Store extends Reader {
  /**
   * Runs `work` while no other transaction holds any of `locks`, and keeps all its writes or, if it
   * throws, none. `work` must use only the transaction it is given: the store itself would wait for it.
   * @internal
   */
  transaction<Result>(locks: readonly string[], work: (db: Transaction) => Promise<Result>): Promise<Result>;
  /** @internal Counts a request atomically, in one round trip. Returns the budget's window, or a count of 0 without one. */
  spend(use: Use): Soon<Window>;
  /** @internal Adds one to a `windows` row atomically, starting afresh if it has ended. */
  hit(id: string, now: number, windowMs: number): Promise<Window>;
  /** @internal Deletes the rows whose time has come. */
  sweep(now: number): Promise<void>;
  /** Resolves if the store can be reached. */
  ping(): Promise<void>;
}
