import { readFileSync } from "node:fs";
import fc from "fast-check";
import { createMock } from "keyward/mock";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { failure, outcome } from "../support/world.js";
import { NOW, ownerOf, savedAs } from "./support.js";

const YAML = readFileSync(new URL("fixtures/seed-v1.yaml", import.meta.url), "utf8");
const OBJECT = parse(YAML.replace("007", '"007"'));
const stateOf = async (seed) => (await createMock({ seed, now: NOW, randomSeed: 1 })).snapshot();

async function complaint(seed) {
  const error = await failure(createMock({ seed }));
  expect(error.name).toBe("ConfigurationError");
  return error.message;
}

test("the default seed has what the manual says, and every credential in it works", async () => {
  const mock = await createMock();
  const { acme, globex } = mock.fixtures;
  const me = (credentials) => mock.client(credentials).auth.me();
  for (const [name, role] of Object.entries({
    owner: "owner",
    admin: "admin",
    alice: "member",
    bob: "viewer",
  })) {
    const { user_id, email, password, token, apiKey } = acme.users[name];
    expect(await me({ token })).toMatchObject({
      user_id,
      role,
      tenant_id: acme.tenant_id,
      tier: "enterprise",
    });
    expect(await me({ apiKey })).toMatchObject({ user_id, kind: "api_key" });
    expect(await mock.client().auth.login({ email, password })).toMatchObject({ user_id });
  }
  for (const role of ["viewer", "member"]) {
    const { token, token_id, user_id } = acme.robots[role];
    expect(await me({ token })).toMatchObject({ role, user_id, credential_id: token_id });
  }
  expect(await me({ apiKey: acme.keys.search.secret })).toMatchObject({ dataset_ids: ["dset_legal_001"] });
  expect(await me({ apiKey: acme.keys.ingest.secret })).toMatchObject({
    dataset_access_mode: "all_available",
  });
  expect(await me({ token: globex.users.owner.token })).toMatchObject({ role: "owner", tier: "free" });
  expect(Object.values(acme.datasets).map(({ dataset_id }) => dataset_id)).toEqual([
    "dset_legal_001",
    "dset_legal_002",
    "dset_legal_003",
  ]);
});

test("a version 1 file opens, with every field in force", async () => {
  const mock = await createMock({ seed: YAML, now: NOW });
  const owner = mock.client({ token: "sess_test_owner" });
  const me = (apiKey) => owner.as({ apiKey }).auth.me();
  expect(await owner.auth.login({ email: "owner@example.com", password: "007" })).toMatchObject({
    user_id: "usr_owner",
    tenant_id: "tnt_acme",
  });
  expect(await owner.tenant.get()).toMatchObject({
    name: "Acmé Légal",
    tier: "pro",
    key_policy: { require_expiry: true, max_lifetime_days: 90 },
  });
  expect(await me("tp_test_owner")).toMatchObject({ display_name: "Zoë" });
  expect(await me("ipto_test_search")).toMatchObject({
    credential_id: "key_search",
    scopes: ["search:query", "datasets:read"],
    dataset_ids: ["dset_legal_001"],
    expires_at: "2031-01-01T00:00:00Z",
  });
  expect((await owner.keys.get(mock.fixtures.acme.keys.service.api_key_id)).kind).toBe("service");
  expect(await outcome(me("ipto_test_lapsed"))).toBe("401 credential_expired");
  expect(await outcome(me("ipto_test_leaked"))).toBe("401 credential_revoked");
  expect(await owner.as({ token: "ptk_test_reporter" }).auth.me()).toMatchObject({
    user_id: "usr_reporter",
    role: "member",
    expires_at: "2031-12-31T22:00:00Z",
  });
  expect(await owner.datasets.list().all()).toMatchObject([
    { name: "Legal", description: "Leases and deeds" },
    { name: "spare" },
  ]);
  expect(mock.fixtures.acme.users.carol.email).toBe("carol@acme.example.com");
});

test.for([
  ["an object", OBJECT],
  ["JSON", JSON.stringify(OBJECT)],
  ["JSON indented with tabs", JSON.stringify(OBJECT, null, "\t")],
  ["JSON in UTF-16", Buffer.from(`\uFEFF${JSON.stringify(OBJECT, null, 2)}`, "utf16le")],
  ["YAML with a document marker", `---\n${YAML}...\n`],
  ["YAML 1.1, where a date is a date", `%YAML 1.1\n---\n${YAML}`],
  ["YAML with quoted dates", YAML.replace(/(expires_at: )([\w:+-]+)/g, '$1"$2"')],
  ...Object.entries(savedAs).map(([name, save]) => [name, save(YAML)]),
])("%s reads the same as clean YAML", async ([, seed]) => {
  expect(await stateOf(seed)).toEqual(await stateOf(YAML));
});

test("anchors and merges can share settings", async () => {
  const seed = `version: 1
tenants:
  acme:
    users: { owner: }
    keys:
      first: &reader { scopes: [runs:read] }
      second: { <<: *reader, name: Second }`;
  const mock = await createMock({ seed });
  expect(await ownerOf(mock).keys.get(mock.fixtures.acme.keys.second.api_key_id)).toMatchObject({
    name: "Second",
    scopes: ["runs:read"],
  });
});

test("a seed may use the host's own scopes and tiers, and any name", async () => {
  const mock = await createMock({
    scopes: { "mail:send": { role: "member" } },
    tiers: { gold: 5 },
    seed: "version: 1\ntenants: { __proto__: { tier: gold, keys: { constructor: { scopes: [mail:send] } } } }",
  });
  const [{ keys }] = Object.values(mock.fixtures);
  expect(await mock.client({ apiKey: keys.constructor.secret }).auth.me()).toMatchObject({
    tier: "gold",
    scopes: ["mail:send"],
  });
});

test.for([
  ["version: 1", "version: 2", /line 2: version is 2.*upgrade/],
  ["version: 1\n", "", /version is required/],
  ["tier: pro", "tier: gold", /line 7: tenants\.acme\.tier must be one of free, basic/],
  ["tier: pro", "teir: pro", /line 7: tenants\.acme\.teir is not a known field.*tier/],
  ["role: editor", "role: owner", /line 17: tenants\.acme\.users\.carol\.role is the same as .*owner\.role/],
  ["role: editor", "email: OWNER@example.com", /line 17: .*carol\.email is the same as .*owner\.email/],
  [
    "role: member",
    "role: admin",
    /line 35: tenants\.acme\.robots\.reporter\.role must be one of viewer, member/,
  ],
  ["search:query,", "search:qery,", /line 25: tenants\.acme\.keys\.search\.scopes\[0\].*search:query/],
  ["[search:query, datasets:read]", "{ search: query }", /line 25: .*scopes must be a list/],
  ["[search:query, datasets:read]", "[admin:*]", /line 2\d: tenants\.acme\.keys\.search\..*admin:\*/],
  ["kind: service, scopes: [runs:read],", "", /line 29: .*service\.scopes is required/],
  ["datasets: [legal]", "datasets: [lgal]", /line 26: .*datasets\[0\] is not one of .*\(legal, spare\)/],
  ["2031-01-01", "2031-02-31", /line 28: .*expires_at is an impossible date/],
  ["2031-01-01", "01/02/2031", /line 28: .*expires_at is ambiguous/],
  ["revoked: true", "revoked: maybe", /line 31: .*revoked must be true or false/],
  ["sk_test_service", "ipto_test_search", /line 29: .*service\.secret is the same as .*search\.secret/],
  ["      spare:", "      legal:", /repeats a name at line 20/],
  ["    tier", "\ttier", /not valid YAML or JSON at line 7: Tabs/],
])("%j written as %j is refused with its line, path and cause", async ([right, wrong, message]) => {
  expect(await complaint(YAML.replace(right, wrong))).toMatch(message);
});

test.for([
  [
    { tenants: { acme: { keys: { a: { scopes: [] } } } } },
    /^The seed is wrong: tenants\.acme\.keys\.a\.scopes must not be empty/,
  ],
  [{ tenants: [] }, /tenants must be a mapping/],
  [null, /the top level must be a mapping/],
  ["", /is empty/],
  ["name,scopes\nagent,runs:read\n", /has no names and values/],
  ["./seed.yaml", /contents, not its path/],
  [Buffer.from(YAML, "latin1"), /Save it as UTF-8/],
  ['{\n"version": 1,\n"tenants": { "acme": { "tier": "gold" } } }', /line 3: tenants\.acme\.tier/],
  ['{ "version": 1, "tenants": {', /not valid YAML or JSON at line 1/],
  ["version: 1\ntenants: &loop { acme: *loop }", /line 2/],
  ["version: 1\ntenants: {}\n---\nversion: 1", /at line 3: .*multiple documents/],
])("wrong seed %# is refused", async ([seed, message]) => {
  expect(await complaint(seed)).toMatch(message);
});

test("however a password is mistyped, no complaint repeats any of it", async () => {
  const mark = fc.constantFrom("", " ", ",", ", ", ":", ": ", "\n", ..."*&!|>%@`\"'[]{}#?-\\");
  const mistyped = fc.tuple(fc.constantFrom(": ", ":", " ", "=", " = "), mark, mark, mark);
  const layout = fc.constantFrom(
    (entry) => `version: 1\ntenants: { acme: { users: { owner: { ${entry} } } } }`,
    (entry) =>
      `version: 1\ntenants:\n  acme:\n    users:\n      owner:\n        role: owner\n        ${entry}\n`,
  );
  let refused = 0;
  const property = fc.asyncProperty(layout, mistyped, async (around, [colon, before, inside, after]) => {
    const seed = around(`password${colon}${before}hunter${inside}zebra${after}`);
    const error = await createMock({ seed }).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (!error) return;
    refused++;
    expect(error.name).toBe("ConfigurationError");
    expect(error.message).not.toMatch(/hunter|zebra/);
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
  expect(refused).toBeGreaterThan(500);
});

test.for([
  [Promise.resolve(YAML), /Await it/],
  [new URL("fixtures/seed-v1.yaml", import.meta.url), /Pass a file's contents/],
  [new TextEncoder().encode(YAML).buffer, /a string or a Uint8Array/],
])("a file that has not quite been read is told apart from an empty seed (%#)", async ([seed, message]) => {
  expect(await complaint(seed)).toMatch(message);
});
