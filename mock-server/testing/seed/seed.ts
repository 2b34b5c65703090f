import type { KeyPolicy, RobotRole, Role } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { Instant } from "../clock.js";

/** What a mock starts with. Ids, passwords and secrets are generated unless they are pinned here. */
export interface Seed {
  /** The format. Required in a file. */
  version?: 1;
  /** By the name under which each appears in `fixtures`. */
  tenants: Record<string, SeedTenant>;
}

/** A tenant, and what it holds by name. */
export interface SeedTenant {
  /** Pins `tenant_id`. */
  id?: string;
  /** Default: its name in the seed. */
  name?: string;
  /** Default: `defaultTier`. */
  tier?: string;
  /** For keys made later. Seeded keys are exempt. */
  key_policy?: Partial<KeyPolicy>;
  /** Humans. Each gets a login token and a personal key. */
  users?: Record<string, SeedUser>;
  /** Datasets. */
  datasets?: Record<string, SeedDataset>;
  /** Standard and service keys. */
  keys?: Record<string, SeedKey>;
  /** Robots. Each gets one token. */
  robots?: Record<string, SeedRobot>;
}

/** A human. */
export interface SeedUser {
  /** Pins `user_id`. */
  id?: string;
  /** Default: `name@tenant.example.com`, from the seed's names. */
  email?: string;
  /** Pins the password, of any length. */
  password?: string;
  /** Default: the user's name if that is a role, otherwise `member`. */
  role?: Role;
  /** Default: its name in the seed. */
  display_name?: string;
  /** Pins the login token. */
  token?: string;
  /** Pins the personal key. */
  apiKey?: string;
}

/** A dataset. */
export interface SeedDataset {
  /** Pins `dataset_id`. */
  id?: string;
  /** Default: its name in the seed. */
  name?: string;
  /** Default: none. */
  description?: string;
}

/** A key that belongs to the tenant. */
export interface SeedKey {
  /** Pins `api_key_id`. */
  id?: string;
  /** Default: its name in the seed. */
  name?: string;
  /** Default `standard`. */
  kind?: "standard" | "service";
  /** At least one. */
  scopes: readonly Scope[];
  /** Its allow-list, by the seed's names or pinned ids. Default: every dataset. */
  datasets?: readonly string[];
  /** Pins the secret. */
  secret?: string;
  /** May be in the past. Default: never. */
  expires_at?: Instant | null;
  /** Starts revoked. Default false. */
  revoked?: boolean;
}

/** A robot, with one token. */
export interface SeedRobot {
  /** Pins `user_id`. */
  id?: string;
  /** Default: the robot's name if that is a role, otherwise `viewer`. */
  role?: RobotRole;
  /** Default: its name in the seed. */
  display_name?: string;
  /** Default: none. */
  description?: string;
  /** Pins the token. */
  token?: string;
  /** The token's expiry, which may be in the past. Default: never. */
  expires_at?: Instant | null;
}
