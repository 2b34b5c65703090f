import { createMock } from "keyward/mock";
import { listen } from "keyward/server";
import { expect, onTestFinished } from "vitest";
import { test } from "./harness.js";

const DAY = 86_400_000;

test("a secret is printed once, with a warning, and works", async ({ owner, server }) => {
  const { stdout, stderr } = await owner.ok([
    "keys",
    "create",
    "--name",
    "Search Bot",
    "--scopes",
    "datasets:read,search:query",
  ]);
  const [, apiKey] = /^Secret +(\S+)$/m.exec(stdout);
  expect((stdout + stderr).split(apiKey)).toHaveLength(2);
  expect(stderr).toContain("will not be shown again");
  const me = await server.owner.as({ apiKey }).auth.me();
  expect(me.scopes).toEqual(["datasets:read", "search:query"]);
  for (const args of ["keys list", `keys show ${me.credential_id}`]) {
    const later = await owner.ok(args);
    expect(later.stdout).toContain("Search Bot");
    expect(later.stdout).not.toContain(apiKey);
  }
});

test("an allow-list key is granted datasets, changed and revoked", async ({ owner, server }) => {
  const made = await owner.json(
    "keys create --name legal --scopes search:query,datasets:read --access-mode allow_list",
  );
  const id = made.api_key_id;
  expect(made).toMatchObject({ dataset_access_mode: "allow_list", dataset_ids: [] });
  await owner.ok(`keys grant ${id} --dataset dset_legal_003`);
  await owner.ok(`keys grant --dataset dset_legal_001,dset_legal_002 ${id}`);
  expect((await owner.json(`keys ungrant ${id} --dataset dset_legal_001`)).dataset_ids).toEqual([
    "dset_legal_003",
    "dset_legal_002",
  ]);
  expect(await owner.json(`keys update --name law --scopes runs:read ${id}`)).toMatchObject({
    name: "law",
    scopes: ["runs:read"],
    dataset_access_mode: "allow_list",
  });
  expect(await owner.fails(2, `keys update ${id}`)).toContain("Nothing to change");

  expect(await owner.fails(2, `keys revoke ${id}`)).toContain("--confirm");
  expect(await owner.fails(2, `keys revoke ${id}`, { input: "y\n" })).toContain("--confirm");
  expect((await server.owner.keys.get(id)).status).toBe("active");
  await owner.ok(`keys revoke ${id} --confirm`);
  expect(await owner.json("keys list --status revoked")).toMatchObject([{ api_key_id: id }]);
  await owner.fails(7, `keys grant ${id} --dataset dset_legal_001`);
  await owner.fails(6, "keys show key_unknown");
});

test("scopes may have commas, spaces and repeated flags", async ({ owner }) => {
  const scopes = [
    "--scopes",
    "runs:read, datasets:read",
    "--scopes",
    "search:query,",
    "usage:read",
    "runs:read",
  ];
  const key = await owner.json(["keys", "create", ...scopes, "--name", "k"]);
  expect(key.scopes).toEqual(["runs:read", "datasets:read", "search:query", "usage:read"]);
  expect(await owner.fails(2, "keys create --name k --scopes datasets:raed")).toContain(
    'did you mean "datasets:read"?',
  );
  expect(await owner.fails(2, "keys create --name k")).toContain("--scopes");
});

test("--dataset limits a key, and an empty one does not widen it", async ({ owner }) => {
  const args = ["keys", "create", "--name", "k", "--scopes", "runs:read", "--dataset"];
  expect(await owner.json([...args, "dset_legal_001"])).toMatchObject({ dataset_access_mode: "allow_list" });
  expect(await owner.fails(2, [...args, ""])).toContain("--dataset is empty");
});

test("a personal key needs no scopes", async ({ owner }) => {
  expect((await owner.json("keys create --name laptop --kind personal")).secret).toMatch(/^tp_/);
});

test("the host's own scopes are listed and accepted", async ({ owner }) => {
  const mock = await createMock({
    scopes: { "reports:read": { role: "viewer", readOnly: true, session: true } },
  });
  const { url, close } = await listen(mock, { port: 0 });
  onTestFinished(close);
  const env = { KEYWARD_API_URL: url, KEYWARD_TOKEN: mock.fixtures.acme.users.owner.token };
  expect((await owner.ok("scopes", { env })).stdout).toContain("reports:read\tviewer\tyes\tyes\n");
  expect((await owner.json("keys create --name r --scopes reports:read", { env })).scopes).toEqual([
    "reports:read",
  ]);
});

test("--expires takes a duration, a date, a full time or never", async ({ owner, server }) => {
  const expiry = async (when) =>
    (
      await owner.json(["keys", "update", server.acme.keys.search.api_key_id, "--expires", when], {
        env: { TZ: "Asia/Tokyo" },
      })
    ).expires_at;
  const before = Date.now();
  const start = Date.parse(await expiry("90d")) - 90 * DAY;
  expect(start).toBeGreaterThan(before - 1000);
  expect(start).toBeLessThanOrEqual(Date.now());
  expect(await expiry("2090-01-31")).toBe("2090-01-31T00:00:00Z");
  expect(await expiry("2090-01-31 09:30+02:00")).toBe("2090-01-31T07:30:00Z");
  expect(await expiry("never")).toBeNull();
});

test.for([
  ["90", "must be a duration"],
  ["01/02/2090", "must be a duration"],
  ["2090-01-31T09:00", "has no time zone"],
  ["2090-02-31", "is an impossible date"],
  ["2020-01-01", "is in the past"],
  ["99999999999d", "is too far ahead"],
])("--expires %s is refused", async ([when, cause], { owner }) => {
  expect(await owner.fails(2, `keys create --name k --scopes runs:read --expires ${when}`)).toContain(
    `--expires ${cause}`,
  );
});

test("rotation keeps the old secret for the grace", async ({ owner, server }) => {
  const { api_key_id, secret } = server.acme.keys.search;
  expect(await owner.fails(2, `keys rotate ${api_key_id} --grace 60`)).toContain("with its unit");
  expect(await owner.fails(2, `keys rotate ${api_key_id} --grace 31d`)).toContain("30 days at most");
  const key = await owner.json(`keys rotate ${api_key_id} --grace 1h`);
  expect(Date.parse(key.previous_secret_expires_at) - Date.parse(key.rotated_at)).toBe(3_600_000);
  expect(key.secret).not.toBe(secret);
});

test("a stored key that rotates itself goes on working", async ({ user, server }) => {
  const { api_key_id, secret } = await server.owner.keys.create({ name: "self", scopes: ["keys:write"] });
  await user.ok(["login", "--api-key", secret]);
  await user.ok(`keys rotate ${api_key_id} --grace 1h`);
  await server.control("clock", { advance: "2h" });
  expect(await user.json("whoami")).toMatchObject({ credential_id: api_key_id });
  expect(user.stored()).not.toContain(secret);
});

test("review --check fails only on findings, and still prints them", async ({ owner, server }) => {
  const reviews = await owner.json("keys review");
  const checked = await owner.run("keys review --check -o json");
  expect(checked.code).toBe(10);
  expect(JSON.parse(checked.stdout)).toEqual(reviews);

  for (const { api_key_id } of reviews) await server.owner.keys.revoke(api_key_id);
  const { secret } = await server.owner.keys.create({
    name: "tight",
    scopes: ["datasets:read"],
    dataset_access_mode: "allow_list",
    expires_at: new Date(Date.now() + DAY),
  });
  await server.owner.as({ apiKey: secret }).datasets.list();
  expect(await owner.json("keys review --check")).toMatchObject([{ name: "tight", findings: [] }]);
});
