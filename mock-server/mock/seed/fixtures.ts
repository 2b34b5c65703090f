import type { Seed } from "./seed.js";

/** A seeded human. */
export interface UserFixture {
  /** The user's id. */
  user_id: string;
  /** For `members.update` and `members.remove`. */
  membership_id: string;
  /** To log in with. */
  email: string;
  /** To log in with. */
  password: string;
  /** A login token, good for 7 days of the mock's time. */
  token: string;
  /** A personal key. */
  apiKey: string;
}

/** A seeded key. */
export interface KeyFixture {
  /** The key's id. */
  api_key_id: string;
  /** The key itself. */
  secret: string;
}

/** A seeded robot. */
export interface RobotFixture {
  /** The robot's id. */
  user_id: string;
  /** Its membership's id. */
  membership_id: string;
  /** Its token's id. */
  token_id: string;
  /** Its token. */
  token: string;
}

/** A seeded dataset. */
export interface DatasetFixture {
  /** The dataset's id. */
  dataset_id: string;
}

type NamesIn<Tenant, Group extends string> = Group extends keyof Tenant
  ? keyof NonNullable<Tenant[Group]>
  : never;

/** A seeded tenant, and what it holds under the seed's own names. */
export interface TenantFixture<Tenant = Seed["tenants"][string]> {
  /** The tenant's id. */
  tenant_id: string;
  /** Its humans. */
  users: Record<NamesIn<Tenant, "users">, UserFixture>;
  /** Its datasets. */
  datasets: Record<NamesIn<Tenant, "datasets">, DatasetFixture>;
  /** Its keys. */
  keys: Record<NamesIn<Tenant, "keys">, KeyFixture>;
  /** Its robots. */
  robots: Record<NamesIn<Tenant, "robots">, RobotFixture>;
}

/** The ids, passwords and secrets of a seed, by tenant. */
export type Fixtures<Given extends Seed = Seed> = {
  -readonly [Name in keyof Given["tenants"]]: TenantFixture<Given["tenants"][Name]>;
};

export function secretsOf(fixtures: Fixtures): string[] {
  return Object.values(fixtures).flatMap(({ users, keys, robots }) => [
    ...Object.values(users).flatMap(({ password, token, apiKey }) => [password, token, apiKey]),
    ...Object.values(keys).map(({ secret }) => secret),
    ...Object.values(robots).map(({ token }) => token),
  ]);
}
