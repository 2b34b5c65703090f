import type { Principal } from "../../src/generated/models.js";
import type { KeyRow, LoginRow, TenantRow, UserRow } from "../store/rows.js";
import type { Reader, Store, Transaction } from "../store/store.js";
import type { ScopeCatalog } from "./access/scopes.js";
import type { Passwords } from "./logins/passwords.js";
import type { Prefixes, Random } from "./secrets.js";

/** One backend's settings and collaborators. Everything that the rules touch is passed in here. */
export interface Core {
  store: Store;
  now(): number;
  random: Random;
  signingKey: string;
  scopes: ScopeCatalog;
  prefixes: Prefixes;
  /** Requests a minute, by tier. */
  tiers: ReadonlyMap<string, number>;
  defaultTier: string;
  rateLimits: boolean;
  openSignup: boolean;
  passwords: Passwords;
  onError(error: unknown): void;
  lastSweepAt: number;
  /** The newest password check under way for each pair of email and address. */
  passwordChecks: Map<string, Promise<unknown>>;
  /** The write under way in this process for each idempotency key. */
  idempotentWrites: Map<string, { startedAt: number; done: Promise<unknown> }>;
}

/** A credential that is live now, with the rows behind it. */
export interface Caller {
  principal: Principal;
  tenant: TenantRow;
  user: UserRow | undefined;
  /** For a key, and for a session its key. */
  key: KeyRow | undefined;
  login: LoginRow | undefined;
  /** `principal.expires_at`, as a number. */
  expiresAt: number | null;
  /** The generation of the secret presented, or of the one that minted the session. */
  generation: number;
  /** Whether that secret was rotated out and is living on its grace. */
  inGrace: boolean;
  /** Whether the dataset in the requirement exists in the caller's tenant. */
  hasDataset: boolean;
}

/** What a rule needs to read. */
export interface Read {
  core: Core;
  db: Reader;
  now: number;
}

/** What a rule needs to write. Without a caller, it acts for the operator or for someone signing in. */
export interface Write extends Read {
  db: Transaction;
  requestId: string | null;
  caller?: Caller;
}

export interface CallerRead extends Read {
  caller: Caller;
}

export interface CallerWrite extends Write {
  caller: Caller;
}

/** Runs `work` in a transaction. Every change to a tenant holds the lock named by its id, so they happen in turn. */
export function transact<Result>(
  core: Core,
  locks: readonly string[],
  requestId: string | null,
  work: (write: Write) => Promise<Result>,
): Promise<Result> {
  return core.store.transaction(locks, (db) => work({ core, db, now: core.now(), requestId }));
}
