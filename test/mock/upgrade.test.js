import { readFileSync } from "node:fs";
import { createMock } from "keyward/mock";
import { expect, test } from "vitest";
import { outcome } from "../support/world.js";
import { ownerOf } from "./support.js";

// The first release wrote this state file, and gave these secrets and answers just before.
const stored = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const STATE = stored("state-v1.json");
const { secrets, answers } = JSON.parse(stored("state-v1.seen.json"));

async function opened() {
  const mock = await createMock();
  mock.restore(STATE);
  return mock;
}

const tryToken = (mock, token) => outcome(mock.client({ token }).auth.me());

test("every row of a version 1 state keeps every value, and is written as version 2", async () => {
  const snapshot = (await opened()).snapshot();
  expect(snapshot).toMatchObject({ ...JSON.parse(STATE), version: 2 });
  for (const table of ["sessions", "activity", "idempotency", "windows"])
    expect(snapshot.current.tables[table]).not.toEqual([]);

  const next = await createMock();
  next.restore(JSON.stringify(snapshot));
  expect(next.snapshot()).toEqual(snapshot);
});

test("it gives the answers that its own release gave", async () => {
  const owner = ownerOf(await opened());
  const keys = await owner.keys.list({ status: "all" }).all();
  expect(keys).toMatchObject(answers.keys);
  expect(keys[0]).toMatchObject({ credits: null, requests_per_minute: null, metadata: {}, suspended: false });
  expect(await owner.audit.list().all()).toMatchObject(answers.audit);
  const usage = await owner.usage.list().all();
  // Asking counts as a use of the login.
  const ofMachines = (rows) => rows.filter(({ kind }) => kind !== "login");
  expect(ofMachines(usage)).toMatchObject(ofMachines(answers.usage));
  expect(usage.map(({ credits }) => credits)).toEqual(usage.map(() => 0));
});

test("its sessions and rotated secrets work and end as they would have", async () => {
  const mock = await opened();
  const outcomes = (...names) => Promise.all(names.map((name) => tryToken(mock, secrets[name])));
  expect(await outcomes("live", "beforeRotation", "worker", "rotated")).toEqual(["ok", "ok", "ok", "ok"]);
  expect(await outcomes("expired", "leaked")).toEqual(["401 credential_expired", "401 credential_revoked"]);
  mock.clock.advance("9m");
  expect(await outcomes("live", "beforeRotation", "worker")).toEqual([
    "ok",
    "401 credential_expired",
    "401 credential_expired",
  ]);
});

test("its kept answers are replayed", async () => {
  const owner = ownerOf(await opened());
  const again = await owner
    .as({ apiKey: "ipto_test_search" })
    .sessions.create({ user_id: "customer-42", scopes: ["datasets:read"] }, { idempotencyKey: "mint" });
  expect(again.token).toBe(secrets.live);
});

test("its sessions can be listed, renewed and charged, and no old token lasts the longer for it", async () => {
  const mock = await opened();
  const owner = ownerOf(mock);
  const listed = await owner.sessions.list({ key_id: "key_search", status: "all" }).all();
  expect(listed).toMatchObject([
    { end_user_id: "yesterday", status: "expired", created_at: "2030-01-01T00:00:00Z" },
    { end_user_id: "customer-42", status: "active", parent_id: null, delegable: false, spent: 0 },
    { end_user_id: "leaked", status: "revoked" },
  ]);

  const { token } = await owner.as({ apiKey: "ipto_test_search" }).sessions.renew(listed[0].id);
  expect([await tryToken(mock, token), await tryToken(mock, secrets.expired)]).toEqual([
    "ok",
    "401 credential_expired",
  ]);
  await owner.keys.update("key_search", { credits: { limit: 5 } });
  expect((await mock.verify(secrets.live, { cost: 2 })).credits.remaining).toBe(3);
});

test("a reset returns to its seed", async () => {
  const mock = await opened();
  mock.reset();
  expect([await tryToken(mock, "ptk_test_reporter"), await tryToken(mock, secrets.live)]).toEqual([
    "ok",
    "401 invalid_credential",
  ]);
});
