import type { RobotRole, Role } from "../../../src/generated/models.js";
import { ROLES } from "../../core/access/roles.js";
import type { Write } from "../../core/context.js";
import { insertDataset } from "../../core/datasets.js";
import { draftKey, insertKey } from "../../core/keys/create.js";
import { insertLogin } from "../../core/logins/logins.js";
import { insertRobotToken } from "../../core/members/robot-tokens.js";
import { insertUser, normalizeEmail } from "../../core/members/users.js";
import { insertTenant } from "../../core/tenants.js";
import { claimUnique, type EntryContext, expiry, insertEach, secretFor } from "./entry-context.js";
import type { Fixtures, RobotFixture, TenantFixture, UserFixture } from "./fixtures.js";
import type { Seed, SeedRobot, SeedTenant, SeedUser } from "./seed.js";
import { datasetFinder, seedKey } from "./seed-key.js";

/** Writes a checked seed to the store, through the same functions as the API's own changes. */
export function insertSeed(write: Write, seed: Seed): Promise<Fixtures> {
  return insertEach({ write, path: [], name: "", taken: new Map() }, "tenants", seed.tenants, seedTenant);
}

async function seedTenant(context: EntryContext, given: SeedTenant): Promise<TenantFixture> {
  const { write } = context;
  const tenant = await insertTenant(write, given.name ?? context.name, {
    id: claimUnique(context, "id", given.id),
    tier: given.tier,
  });
  const { id } = tenant;
  const { require_expiry = false, max_lifetime_days = null } = given.key_policy ?? {};
  const suspended_at = given.suspended ? write.now : null;
  await write.db.update("tenants", id, { require_expiry, max_lifetime_days, suspended_at });

  const datasets = await insertEach(
    context,
    "datasets",
    given.datasets,
    async (child, { name = child.name, description, id: pinned }) => ({
      dataset_id: (await insertDataset(write, id, { name, description }, claimUnique(child, "id", pinned)))
        .id,
    }),
  );
  const findDataset = datasetFinder(datasets);
  const keys = await insertEach(context, "keys", given.keys, (child, key) =>
    seedKey(child, tenant, key, findDataset),
  );
  const users = await insertEach(context, "users", given.users, (child, user) => seedUser(child, id, user));
  const robots = await insertEach(context, "robots", given.robots, (child, robot) =>
    seedRobot(child, id, robot),
  );
  return { tenant_id: id, users, datasets, keys, robots };
}

async function seedUser(context: EntryContext, tenant_id: string, given: SeedUser): Promise<UserFixture> {
  const { write, name, path } = context;
  const { core } = write;
  const [local, domain] = [name, String(path[1])].map((part) => part.replace(/[\s@]+/g, "-"));
  const email = claimUnique(
    context,
    "email",
    normalizeEmail(given.email ?? `${local}@${domain}.example.com`),
  );
  const role = given.role ?? (ROLES.includes(name as Role) ? (name as Role) : "member");
  if (role === "owner") claimUnique(context, "role", tenant_id);

  const password = given.password ?? core.random(16);
  const password_hash = await core.passwords.hash(password, core.random);
  const display_name = given.display_name ?? name;
  const user = await insertUser(write, {
    id: claimUnique(context, "id", given.id),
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
    secretFor(context, "token", given.token, "login"),
  );
  const apiKey = secretFor(context, "apiKey", given.apiKey, "personal");
  await insertKey(
    write,
    tenant_id,
    draftKey(write, { name: `${name} (personal)`, kind: "personal" }, user),
    apiKey,
  );
  return { user_id: user.id, membership_id: user.membership_id, email, password, token, apiKey };
}

async function seedRobot(context: EntryContext, tenant_id: string, given: SeedRobot): Promise<RobotFixture> {
  const { write, name } = context;
  const role: RobotRole = given.role ?? (name === "member" ? name : "viewer");
  const { display_name = name, description } = given;
  const robot = await insertUser(write, {
    id: claimUnique(context, "id", given.id),
    tenant_id,
    kind: "robot",
    role,
    display_name,
    description,
  });
  const token = secretFor(context, "token", given.token, "robot");
  const { id } = await insertRobotToken(
    write,
    robot,
    { name: null, expires_at: expiry(given.expires_at) },
    token,
  );
  return { user_id: robot.id, membership_id: robot.membership_id, token_id: id, token };
}
