import type {
  AssignableRole,
  DatasetAccessMode,
  KeyKind,
  PrincipalKind,
  Role,
} from "../../src/generated/models.js";
import type { Scope } from "../../src/scopes.js";

// Times are whole milliseconds since the epoch. A row may be deleted from its `purge_at` on.

export interface TenantRow {
  id: string;
  name: string;
  tier: string;
  require_expiry: boolean;
  max_lifetime_days: number | null;
  created_at: number;
}

/** A user is in exactly one tenant, so the membership is part of the row. */
export interface UserRow {
  id: string;
  tenant_id: string;
  membership_id: string;
  kind: "human" | "robot";
  role: Role;
  email: string | null;
  password_hash: string | null;
  display_name: string | null;
  description: string | null;
  created_at: number;
}

export interface DatasetRow {
  id: string;
  tenant_id: string;
  name: string;
  description: string | null;
  created_at: number;
}

export interface KeyRow {
  id: string;
  tenant_id: string;
  kind: KeyKind;
  name: string;
  key_prefix: string;
  scopes: readonly Scope[];
  dataset_access_mode: DatasetAccessMode;
  dataset_ids: readonly string[];
  /** Set for a personal key only. */
  user_id: string | null;
  created_by: string | null;
  created_at: number;
  expires_at: number | null;
  revoked_at: number | null;
  /** Counts rotations. The secret of this generation is current; the one before may be in its grace. */
  generation: number;
  rotated_at: number | null;
  grace_ends_at: number | null;
}

export interface SessionRow {
  id: string;
  key_id: string;
  /** Which of the key's secrets minted it. */
  generation: number;
  end_user_id: string;
  scopes: readonly Scope[];
  expires_at: number;
  revoked_at: number | null;
  purge_at: number;
}

export interface LoginRow {
  id: string;
  tenant_id: string;
  user_id: string;
  kind: "token" | "cookie";
  /** Counts refreshes. */
  generation: number;
  created_at: number;
  expires_at: number;
  revoked_at: number | null;
  purge_at: number;
}

export interface RobotTokenRow {
  id: string;
  tenant_id: string;
  user_id: string;
  name: string | null;
  token_suffix: string;
  created_at: number;
  expires_at: number | null;
  revoked_at: number | null;
}

/** Leads from a secret to its credential. */
export interface SecretRow {
  /** The secret's SHA-256, as hex. */
  id: string;
  kind: "key" | "session" | "robot_token" | "login" | "refresh";
  /** A row of `keys`, `sessions`, `robot_tokens` or, for the last two kinds, `logins`. */
  credential_id: string;
  generation: number;
  /** When a refresh token got its successor. */
  replaced_at: number | null;
  purge_at: number | null;
}

export interface InvitationRow {
  id: string;
  tenant_id: string;
  email: string;
  role: AssignableRole;
  token_hash: string;
  /** A user or a key. */
  invited_by: string;
  state: "open" | "accepted" | "revoked";
  created_at: number;
  expires_at: number;
  purge_at: number;
}

export interface AuditRow {
  id: string;
  tenant_id: string;
  type: string;
  actor_id: string | null;
  credential_id: string | null;
  target_id: string | null;
  request_id: string | null;
  details: Readonly<Record<string, string>> | null;
  created_at: number;
}

export interface IdempotencyRow {
  /** A keyed hash of the credential's id and the idempotency key. */
  id: string;
  /** A keyed hash of the path and body. */
  fingerprint: string;
  /** The generation of the caller's secret. */
  generation: number;
  /** The encrypted answer. */
  sealed: string;
  purge_at: number;
}

/** A count of events in a fixed window of time. */
export interface Window {
  count: number;
  ends_at: number;
}

export interface WindowRow extends Window {
  id: string;
}

/**
 * What a login, key or robot token has done. Written by `Store.spend` alone, outside transactions.
 * It holds the credential's own rate window too, so that the usual request touches one row.
 */
export interface ActivityRow extends Window {
  /** The credential's id. */
  id: string;
  tenant_id: string;
  kind: PrincipalKind;
  user_id: string | null;
  last_used_at: number;
  /** The last use of a secret in its grace, and which secret that was. */
  grace_used_at: number | null;
  grace_generation: number | null;
  used_scopes: readonly Scope[];
  /** The newest UTC day with a request, in days since the epoch, and its counts. */
  day: number;
  allowed: number;
  refused: number;
  /** Earlier days, oldest first, as flat triples of day, allowed and refused. */
  history: readonly number[];
  purge_at: number | null;
}

export interface Tables {
  tenants: TenantRow;
  users: UserRow;
  datasets: DatasetRow;
  keys: KeyRow;
  sessions: SessionRow;
  logins: LoginRow;
  robot_tokens: RobotTokenRow;
  secrets: SecretRow;
  invitations: InvitationRow;
  audit_events: AuditRow;
  idempotency: IdempotencyRow;
  windows: WindowRow;
  activity: ActivityRow;
}

export type TableName = keyof Tables;

/** A row as read back. `seq` is given by the store, rises with each insert and orders every list. */
export type Stored<T extends TableName> = Tables[T] & { seq: number };
