import { readFileSync } from "node:fs";
import { createMock } from "keyward/mock";
import { expect, onTestFinished, test, vi } from "vitest";
import { outcome } from "../support/world.js";
import { NOW, ownerOf, savedAs } from "./support.js";

const READER = { name: "reader", scopes: ["datasets:read"] };
const stored = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const tryKey = (mock, apiKey) => outcome(mock.client({ apiKey, retries: 0 }).auth.me());

test("restore undoes what came after, the clock included, as often as it is asked", async () => {
  const mock = await createMock({ now: NOW });
  const owner = ownerOf(mock);
  const kept = await owner.keys.create(READER);
  const saved = mock.snapshot();
  for (const _ of ["first", "second"]) {
    await owner.keys.revoke(kept.api_key_id);
    const later = await owner.keys.create(READER);
    mock.clock.advance("1d");
    mock.restore(saved);
    expect(mock.snapshot()).toEqual(saved);
    expect([await tryKey(mock, kept.secret), await tryKey(mock, later.secret)]).toEqual([
      "ok",
      "401 invalid_credential",
    ]);
  }
});

test("another mock takes over the fixtures, JWTs, spent budgets and kept answers", async () => {
  const first = await createMock({ now: NOW });
  let target = first;
  const client = first.client({ fetch: (url, init) => target.fetch(url, init), retries: 0 });
  const owner = await client.auth.signIn({ email: "owner@example.com", password: "pass" });
  const key = await owner.keys.create(READER, { idempotencyKey: "once" });
  const { apiKey } = first.fixtures.globex.users.owner;
  for (let call = 0; call < 10; call++) await tryKey(first, apiKey);

  target = await createMock({ seed: { tenants: {} } });
  target.restore(JSON.stringify(first.snapshot()));
  expect(target.fixtures).toEqual(first.fixtures);
  expect((await owner.keys.create(READER, { idempotencyKey: "once" })).secret).toBe(key.secret);
  expect(target.requests).toHaveLength(1);
  expect(await tryKey(target, apiKey)).toBe("429 rate_limited");
  expect(JSON.stringify(target.snapshot())).not.toContain(key.secret);

  target.reset();
  expect([await tryKey(target, apiKey), await tryKey(target, key.secret)]).toEqual([
    "ok",
    "401 invalid_credential",
  ]);
});

test.for([["as it was written", (text) => text], ...Object.entries(savedAs)])(
  "a version 1 snapshot opens: %s",
  async ([, save]) => {
    const { key, rotated, session, access_token, refresh_token, invitation } = JSON.parse(
      stored("snapshot-v1.secrets.json"),
    );
    const mock = await createMock();
    mock.restore(save(stored("snapshot-v1.json")));
    const owner = ownerOf(mock);
    expect(mock.clock.now()).toBe(Date.parse("2030-01-01T00:00:10Z"));
    for (const token of [key, rotated, session, access_token, "ptk_test_reporter"]) {
      expect(await outcome(mock.client({ token }).auth.me())).toBe("ok");
    }
    expect(await tryKey(mock, "ipto_test_leaked")).toBe("401 credential_revoked");
    const input = { ...READER, expires_at: "2030-02-01T00:00:00Z" };
    expect((await owner.keys.create(input, { idempotencyKey: "stored" })).secret).toBe(key);
    expect(await outcome(mock.client().auth.resume({ refreshToken: refresh_token }))).toBe("ok");
    expect(await outcome(owner.auth.login({ email: "owner@example.com", password: "007" }))).toBe("ok");
    const joining = { email: "new@example.com", password: "a long passphrase", invitation_token: invitation };
    expect((await owner.auth.signup(joining)).tenant_id).toBe("tnt_acme");
  },
);

function changed(change) {
  const snapshot = JSON.parse(stored("snapshot-v1.json"));
  change(snapshot, snapshot.current.tables);
  return snapshot;
}

test.for([
  ["cut off", stored("snapshot-v1.json").slice(0, 2000), /not valid JSON/],
  ["empty", "\n", /is empty/],
  ["missing", undefined, /not valid JSON/],
  ["newer", changed((snapshot) => Object.assign(snapshot, { version: 3, more: 1 })), /version is 3.*upgrade/],
  ["a seed", { version: 1, tenants: {} }, /tenants is not a known field/],
  ["short of a table", changed((_, tables) => delete tables.keys), /current\.tables\.keys is required/],
  [
    "short of a column",
    changed((_, { keys }) => delete keys[1].revoked_at),
    /keys\[1\]\.revoked_at is required/,
  ],
  [
    "mistyped",
    changed((_, { keys }) => Object.assign(keys[0], { scopes: "admin:*" })),
    /keys\[0\]\.scopes must be a list/,
  ],
  [
    "out of time",
    changed(({ clock }) => Object.assign(clock, { offset: 9e15 })),
    /clock\.offset must be a time/,
  ],
  [
    "misspelt",
    changed((_, { keys }) => Object.assign(keys[0], { dataset_access_mode: "allowlist" })),
    /dataset_access_mode must be one of/,
  ],
  ["doubled", changed((_, { users }) => users.push(users[0])), /users has two rows with one id/],
])("a snapshot that is %s is refused, and changes nothing", async ([, snapshot, message]) => {
  const mock = await createMock();
  const before = mock.snapshot();
  expect(() => mock.restore(snapshot)).toThrow(message);
  expect(mock.snapshot()).toEqual(before);
});

test("reset returns to the seed and the starting time, with no faults and an empty journal", async () => {
  const mock = await createMock({ now: NOW });
  const { fixtures, requests } = mock;
  const before = mock.snapshot();
  await ownerOf(mock).keys.revoke(fixtures.acme.keys.search.api_key_id);
  await ownerOf(mock).members.remove(fixtures.acme.users.bob.membership_id);
  mock.clock.advance("100d");
  await ownerOf(mock).auth.login({ email: "owner@example.com", password: "pass" });
  mock.faults.add({ status: 500 });

  mock.reset();
  expect([mock.snapshot(), mock.fixtures, requests, mock.faults.list()]).toEqual([before, fixtures, [], []]);
  expect(await tryKey(mock, fixtures.acme.keys.search.secret)).toBe("ok");
});

test("the fixtures' logins work after a reset, however old the mock is", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const mock = await createMock();
  vi.advanceTimersByTime(100 * 86_400_000);
  mock.reset();
  expect(await outcome(ownerOf(mock).auth.me())).toBe("ok");
});

test("clearKeys removes every key and session, and nothing else", async () => {
  const mock = await createMock();
  const { keys, users, robots } = mock.fixtures.acme;
  const { token } = await mock
    .client({ apiKey: keys.search.secret })
    .sessions.create({ user_id: "customer" });
  mock.clearKeys();
  expect(await ownerOf(mock).keys.list().all()).toEqual([]);
  for (const secret of [keys.search.secret, users.alice.apiKey, token]) {
    expect(await outcome(mock.client({ token: secret }).auth.me())).toBe("401 invalid_credential");
  }
  expect(await mock.client({ token: robots.viewer.token }).datasets.list().all()).toHaveLength(3);
  mock.reset();
  expect(await tryKey(mock, keys.search.secret)).toBe("ok");
});
