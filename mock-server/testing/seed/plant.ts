import type { RobotRole, Role } from "../../../src/generated/models.js";
import { ROLES } from "../../core/access/roles.js";
import type { Write } from "../../core/context.js";
import { insertDataset } from "../../core/datasets.js";
import { checkShape } from "../../core/keys/checks.js";
import { draftKey, insertKey, type KeyDraft } from "../../core/keys/create.js";
import { insertLogin } from "../../core/logins/logins.js";
import { insertRobotToken } from "../../core/members/robot-tokens.js";
import { insertUser, normalizeEmail } from "../../core/members/users.js";
import { Refused } from "../../core/refusal.js";
import { newSecret, type Prefixes } from "../../core/secrets.js";
import { insertTenant } from "../../core/tenants.js";
import { type Instant, readInstant } from "../clock.js";
import { type Path, ShapeFault } from "../shape.js";
import type {
  DatasetFixture,
  Fixtures,
  KeyFixture,
  RobotFixture,
  TenantFixture,
  UserFixture,
} from "./fixtures.js";
import type { Seed, SeedKey, SeedRobot, SeedTenant, SeedUser } from "./seed.js";

/** Where in the seed an entry is, and what has been used before it. */
interface Spot {
  write: Write;
  path: Path;
  name: string;
  /** From a value that must be unique to the path that has it. */
  taken: Map<string, Path>;
}

/** Writes a checked seed to the store, through the same functions as the API's own changes. */
export function plant(write: Write, seed: Seed): Promise<Fixtures> {
  return each({ write, path: [], name: "", taken: new Map() }, "tenants", seed.tenants, plantTenant);
}

async function each<Entry, Fixture>(
  parent: Spot,
  group: string,
  entries: Record<string, Entry> | undefined,
  plantOne: (spot: Spot, entry: Entry) => Promise<Fixture>,
): Promise<Record<string, Fixture>> {
  const fixtures: [string, Fixture][] = [];
  for (const [name, entry] of Object.entries(entries ?? {})) {
    fixtures.push([
      name,
      await plantOne({ ...parent, path: [...parent.path, group, name], name }, entry ?? ({} as Entry)),
    ]);
  }
  return Object.fromEntries(fixtures);
}

function claim<Value extends string | undefined>(
  { taken, path }: Spot,
  field: string,
  value: Value,
  kind = field,
): Value {
  if (value === undefined) return value;
  const first = taken.get(`${kind}:${value}`);
  if (first)
    throw new ShapeFault([...path, field], `is the same as ${first.join(".")}, and there can be only one`);
  taken.set(`${kind}:${value}`, [...path, field]);
  return value;
}

function secretFor(spot: Spot, field: string, pinned: string | undefined, kind: keyof Prefixes): string {
  return claim(spot, field, pinned, "secret") ?? newSecret(spot.write.core, kind);
}

function expiry(time: Instant | null | undefined): number | null {
  return time == null ? null : (readInstant(time) as number);
}

async function plantTenant(spot: Spot, given: SeedTenant): Promise<TenantFixture> {
  const { write } = spot;
  const { id } = await insertTenant(write, given.name ?? spot.name, {
    id: claim(spot, "id", given.id),
    tier: given.tier,
  });
  const { require_expiry = false, max_lifetime_days = null } = given.key_policy ?? {};
  await write.db.update("tenants", id, { require_expiry, max_lifetime_days });

  const datasets = await each(
    spot,
    "datasets",
    given.datasets,
    async (at, { name = at.name, description, id: pinned }) => ({
      dataset_id: (await insertDataset(write, id, { name, description }, claim(at, "id", pinned))).id,
    }),
  );
  const findDataset = datasetFinder(datasets);
  const keys = await each(spot, "keys", given.keys, (at, key) => plantKey(at, id, key, findDataset));
  const users = await each(spot, "users", given.users, (at, user) => plantUser(at, id, user));
  const robots = await each(spot, "robots", given.robots, (at, robot) => plantRobot(at, id, robot));
  return { tenant_id: id, users, datasets, keys, robots };
}

async function plantUser(spot: Spot, tenant_id: string, given: SeedUser): Promise<UserFixture> {
  const { write, name, path } = spot;
  const { core } = write;
  const [local, domain] = [name, String(path[1])].map((part) => part.replace(/[\s@]+/g, "-"));
  const email = claim(spot, "email", normalizeEmail(given.email ?? `${local}@${domain}.example.com`));
  const role = given.role ?? (ROLES.includes(name as Role) ? (name as Role) : "member");
  if (role === "owner") claim(spot, "role", tenant_id);

  const password = given.password ?? core.random(16);
  const password_hash = await core.passwords.hash(password, core.random);
  const display_name = given.display_name ?? name;
  const user = await insertUser(write, {
    id: claim(spot, "id", given.id),
    tenant_id,
    kind: "human",
    role,
    email,
    password_hash,
    display_name,
  });
  const { secret: token } = await insertLogin(
    write,
    user,
    "token",
    secretFor(spot, "token", given.token, "login"),
  );
  const apiKey = secretFor(spot, "apiKey", given.apiKey, "personal");
  await insertKey(
    write,
    tenant_id,
    draftKey(write, { name: `${name} (personal)`, kind: "personal" }, user),
    apiKey,
  );
  return { user_id: user.id, membership_id: user.membership_id, email, password, token, apiKey };
}

type FindDataset = (nameOrId: string, path: Path) => string;

function datasetFinder(datasets: Record<string, DatasetFixture>): FindDataset {
  const ids = new Map(Object.values(datasets).map(({ dataset_id }) => [dataset_id, dataset_id]));
  for (const [name, { dataset_id }] of Object.entries(datasets)) ids.set(name, dataset_id);
  return (nameOrId, path) => {
    const id = ids.get(nameOrId);
    if (id) return id;
    const names = Object.keys(datasets).join(", ") || "it has none";
    throw new ShapeFault(path, `is not one of this tenant's datasets (${names})`);
  };
}

async function plantKey(
  spot: Spot,
  tenantId: string,
  given: SeedKey,
  findDataset: FindDataset,
): Promise<KeyFixture> {
  const { write, path } = spot;
  const datasetIds = (given.datasets ?? []).map((wanted, at) =>
    findDataset(wanted, [...path, "datasets", at]),
  );
  const draft: KeyDraft = {
    kind: given.kind ?? "standard",
    name: given.name ?? spot.name,
    scopes: [...new Set(given.scopes)],
    dataset_access_mode: given.datasets ? "allow_list" : "all_available",
    dataset_ids: [...new Set(datasetIds)],
    user_id: null,
    expires_at: expiry(given.expires_at),
  };
  try {
    checkShape(draft);
  } catch (error) {
    const detail = error instanceof Refused ? error.refusal.details?.[0] : undefined;
    throw detail ? new ShapeFault([...path, detail.field], detail.message) : error;
  }
  const secret = secretFor(spot, "secret", given.secret, draft.kind);
  const { id } = await insertKey(write, tenantId, draft, secret, claim(spot, "id", given.id));
  if (given.revoked) await write.db.update("keys", id, { revoked_at: write.now });
  return { api_key_id: id, secret };
}

async function plantRobot(spot: Spot, tenant_id: string, given: SeedRobot): Promise<RobotFixture> {
  const { write, name } = spot;
  const role: RobotRole = given.role ?? (name === "member" ? name : "viewer");
  const { display_name = name, description } = given;
  const robot = await insertUser(write, {
    id: claim(spot, "id", given.id),
    tenant_id,
    kind: "robot",
    role,
    display_name,
    description,
  });
  const token = secretFor(spot, "token", given.token, "robot");
  const { id } = await insertRobotToken(
    write,
    robot,
    { name: null, expires_at: expiry(given.expires_at) },
    token,
  );
  return { user_id: robot.id, membership_id: robot.membership_id, token_id: id, token };
}
