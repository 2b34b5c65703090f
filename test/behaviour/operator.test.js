import { hashSecret } from "keyward/server";
import { expect, test } from "vitest";
import { failure, outcome, PASSWORD, setUp } from "../support/world.js";

const ACME = { name: "Acme", email: "Boss@Example.com", password: PASSWORD };

/** Gives a tenant rows in every table that a tenant can have them in. Returns its secrets. */
async function fill(world, owner) {
  const { api } = owner;
  await api.datasets.create({ name: "papers" });
  const key = await api.keys.create({ name: "agent", scopes: ["search:query"], credits: { limit: 100 } });
  const rotated = await api.keys.rotate(key.api_key_id);
  const session = await world.client({ apiKey: rotated.secret }).sessions.create({ user_id: "reader" });
  expect((await world.backend.verify(session.token, { cost: 5 })).valid).toBe(true);
  expect(await outcome(world.client({ apiKey: rotated.secret }).keys.list())).toBe("403 insufficient_scope");
  const robot = await api.robots.create({ display_name: "crawler" });
  const { token } = await api.robots.tokens.create(robot.user_id);
  await world.client({ token }).auth.me();
  const invitation = await api.invitations.create({ email: `guest.${owner.email}`, role: "viewer" });
  return { credentials: [owner.token, key.secret, rotated.secret, session.token, token], invitation };
}

async function exported(admin, tenantId) {
  const records = [];
  for await (const record of admin.exportTenant(tenantId)) records.push(record);
  return records;
}

test("createTenant makes a tenant whose owner can log in, and audits it with no actor", async () => {
  const { backend, client } = await setUp();
  const tenant = await backend.admin.createTenant({ ...ACME, tier: "pro" });
  expect(tenant).toMatchObject({
    name: "Acme",
    tier: "pro",
    owner_email: "boss@example.com",
    suspended_at: null,
  });
  expect(await backend.admin.getTenant(tenant.tenant_id)).toEqual(tenant);

  const api = client({
    token: (await client().auth.login({ email: ACME.email, password: PASSWORD })).session_token,
  });
  expect(await api.auth.me()).toMatchObject({ tenant_id: tenant.tenant_id, role: "owner" });
  expect((await api.audit.list({ type: "tenant.created" })).data).toMatchObject([{ actor_id: null }]);
});

test.for([
  [{ email: "user1@example.com" }, "email already has an account"],
  [{ email: "nobody" }, "email must be an email address"],
  [{ password: "short" }, "password must have at least 8"],
  [{ password: undefined }, "password is required"],
  [{ name: " " }, "name must not be blank"],
  [{ name: undefined }, "name is required"],
  [{ tier: "gold" }, "tier must be one of free"],
  [{ teir: "pro" }, "teir is not one of"],
])("createTenant with %j is refused, and leaves nothing", async ([change, message]) => {
  const { backend, count } = await setUp();
  expect((await failure(backend.admin.createTenant({ ...ACME, ...change }))).message).toContain(message);
  expect(await count("tenants")).toBe(1);
});

test("listTenants pages through every tenant, oldest first", async () => {
  const { backend, owner, signUp } = await setUp();
  const owners = [owner, await signUp(), await signUp()];
  const first = await backend.admin.listTenants({ limit: 2 });
  const second = await backend.admin.listTenants({ cursor: first.next_cursor });
  expect([first.data.length, second.data.length, second.next_cursor]).toEqual([2, 1, null]);
  expect(await backend.admin.listTenants({ limit: 1 }).all()).toMatchObject(
    owners.map(({ tenant_id, email }) => ({ tenant_id, owner_email: email })),
  );
  expect(await outcome(backend.admin.listTenants({ limit: 0 }))).toBe("400 invalid_request");
});

test("a suspended tenant is shut out by every door, alone, and loses nothing", async () => {
  const world = await setUp();
  const { backend, owner, client } = world;
  const other = await world.signUp();
  const { credentials, invitation } = await fill(world, owner);
  const doors = async () => [
    ...(await Promise.all(credentials.map((token) => outcome(client({ token }).auth.me())))),
    await outcome(client().auth.login({ email: owner.email, password: PASSWORD })),
  ];
  const join = () =>
    outcome(
      client().auth.signup({
        email: invitation.email,
        password: PASSWORD,
        invitation_token: invitation.token,
      }),
    );

  const suspended = await backend.admin.suspendTenant(owner.tenant_id);
  world.clock.advance(1000);
  expect(await backend.admin.suspendTenant(owner.tenant_id)).toEqual(suspended);
  expect(suspended.suspended_at).toBe("2030-01-01T00:00:00Z");
  expect(new Set(await doors())).toEqual(new Set(["401 credential_suspended"]));
  expect([await join(), await outcome(other.api.auth.me())]).toEqual(["400 invalid_request", "ok"]);

  expect((await backend.admin.resumeTenant(owner.tenant_id)).suspended_at).toBeNull();
  expect(new Set([...(await doors()), await join()])).toEqual(new Set(["ok"]));
  const events = await owner.api.audit.list({ target_id: owner.tenant_id }).all();
  expect(events.map(({ type }) => type)).toEqual(["tenant.resumed", "tenant.suspended", "tenant.created"]);
});

test("a leaked key of a suspended tenant can be revoked before the tenant is resumed", async () => {
  const { backend, owner, makeKey } = await setUp();
  const key = await makeKey(["search:query"]);
  await backend.admin.suspendTenant(owner.tenant_id);
  expect(await backend.admin.revokeBySecret(key.secret)).toBe(key.api_key_id);
  await backend.admin.resumeTenant(owner.tenant_id);
  expect(await outcome(key.api.auth.me())).toBe("401 credential_revoked");
});

test("an export has the tenant's records as the API shows them, and no secret, hash or other tenant", async () => {
  const world = await setUp();
  const { backend, owner } = world;
  const other = await world.signUp();
  await fill(world, other);
  const { credentials, invitation } = await fill(world, owner);
  const records = await exported(backend.admin, owner.tenant_id);
  const ofType = (wanted) => records.filter(({ type }) => type === wanted).map(({ data }) => data);

  expect(records[0]).toEqual({
    type: "tenant",
    version: 1,
    data: await backend.admin.getTenant(owner.tenant_id),
  });
  const { api } = owner;
  const [[key], [robot]] = [ofType("api_key"), ofType("robot")];
  expect(ofType("api_key")).toEqual(await api.keys.list().all());
  expect(ofType("member")).toEqual(await api.members.list().all());
  expect(ofType("robot")).toEqual(await api.robots.list().all());
  expect(ofType("robot_token")).toEqual(await api.robots.tokens.list(robot.user_id).all());
  expect(ofType("dataset")).toEqual(await api.datasets.list().all());
  expect(ofType("invitation")).toEqual(await api.invitations.list().all());
  expect(ofType("audit_event").toReversed()).toEqual(await api.audit.list().all());
  expect(ofType("session")).toMatchObject([{ key_id: key.api_key_id, spent: 5 }]);
  expect(ofType("usage")).toContainEqual(
    expect.objectContaining({ credential_id: key.api_key_id, credits: 5 }),
  );

  const text = JSON.stringify(records);
  const secrets = [...credentials, invitation.token];
  for (const hidden of [...secrets, ...secrets.map(hashSecret), "scrypt", other.email, other.user_id])
    expect(text).not.toContain(hidden);
});

test("deleting a tenant leaves no row of it, and every row of the others", async () => {
  const world = await setUp();
  const { backend, owner: kept, stored } = world;
  await fill(world, kept);
  const before = await stored();

  const doomed = await world.signUp();
  const { credentials } = await fill(world, doomed);
  const grown = Object.entries(JSON.parse(await stored()))
    .filter(([table, rows]) => rows.length > JSON.parse(before)[table].length)
    .map(([table]) => table);
  // So that a new table is not left out of this test.
  expect(Object.keys(JSON.parse(before)).filter((table) => !grown.includes(table))).toEqual([
    "chores",
    "signers",
  ]);

  await backend.admin.deleteTenant(doomed.tenant_id);
  expect(JSON.parse(await stored())).toEqual(JSON.parse(before));
  for (const secret of credentials) expect((await backend.verify(secret)).code).toBe("invalid_credential");
  expect(await outcome(backend.admin.createTenant({ ...ACME, email: doomed.email }))).toBe("ok");
});

test("an unknown tenant is 404 everywhere", async () => {
  const { admin } = (await setUp()).backend;
  for (const name of ["getTenant", "suspendTenant", "resumeTenant", "deleteTenant"])
    expect(await outcome(admin[name]("tnt_none"))).toBe("404 not_found");
  expect(await outcome(exported(admin, "tnt_none"))).toBe("404 not_found");
});
