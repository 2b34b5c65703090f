import { expect, test } from "vitest";
import { limitedTo } from "../support/world.js";
import { copyKey, copyRow, randomId } from "./support/copies.js";
import { query } from "./support/databases.js";
import { warmedUp } from "./support/relayed.js";
import { A_KEY } from "./support/servers.js";
import { holding, untilBlocked } from "./support/stores.js";

const MANY = 5000;
const countOf = async (url, rows) =>
  (await query(url, `SELECT count(*)::integer FROM keyward.${rows}`))[0].count;

/**
 * Stops a bulk change at one of its rows, asks another replica for a revocation, and lets both go on.
 * Gives what the change cost, and how many of its rows were written after the revocation.
 */
async function revokeDuring({ url, relay, backend, owner, secret, keyId }, table, stopAt, change) {
  const locker = await holding(url, `SELECT FROM keyward.${table} WHERE id = '${stopAt}' FOR UPDATE`);
  const changing = relay.during(change);
  await untilBlocked(url, 1);
  const revoking = owner.api.keys.revoke(keyId);
  await untilBlocked(url, 2);
  await locker.commit();
  await revoking;
  const cost = await changing;
  expect(await backend.verify(secret)).toMatchObject({ code: "credential_revoked" });
  const revocation = `SELECT age(xmin) FROM keyward.keys WHERE id = '${keyId}'`;
  return { ...cost, writtenLater: await countOf(url, `${table} WHERE age(xmin) < (${revocation})`) };
}

test("deleting a dataset that many keys list reads none of them, and lets a revocation through", async () => {
  const world = await warmedUp();
  const { url, api } = world;
  const [gone, kept] = await Promise.all(
    ["gone", "kept"].map(async (name) => (await api.datasets.create({ name })).dataset_id),
  );
  const { api_key_id } = await api.keys.create({ ...A_KEY, ...limitedTo(gone, kept) });
  const keys = await copyKey(url, api_key_id, MANY - 1);

  const cost = await revokeDuring(world, "keys", keys[600].id, () => api.datasets.delete(gone));
  expect(cost.writtenLater).toBe(MANY - 1000);
  expect(cost.roundTrips).toBeLessThan(MANY / 50);
  expect(cost.bytes).toBeLessThan(MANY * 10);
  expect(await countOf(url, `keys WHERE dataset_ids = '{${kept}}'`)).toBe(MANY);
  expect(await countOf(url, "chores")).toBe(0);
});

test("removing a robot with many tokens takes a few statements for each 500, and lets a revocation through", async () => {
  const world = await warmedUp();
  const { url, api } = world;
  const robot = await api.robots.create({ display_name: "robot", role: "viewer" });
  const { token_id } = await api.robots.tokens.create(robot.user_id);
  const tokens = Array.from({ length: MANY - 1 }, () => ({ id: randomId("tok") }));
  await copyRow(url, "robot_tokens", token_id, tokens);

  const cost = await revokeDuring(world, "robot_tokens", tokens[600].id, () =>
    api.members.remove(robot.membership_id),
  );
  expect(cost.writtenLater).toBe(MANY - 1000);
  expect(cost.roundTrips).toBeLessThan(MANY / 40);
  expect(await countOf(url, "robot_tokens WHERE revoked_at IS NULL")).toBe(0);
  expect(await countOf(url, "audit_events WHERE type = 'robot_token.revoked'")).toBe(MANY);
});

test("keys with long allow-lists come in short pages, and the database sends no more than those", async () => {
  const { url, relay, api, keyId } = await warmedUp();
  await copyKey(url, keyId, 39);
  await query(
    url,
    `UPDATE keyward.keys SET dataset_access_mode = 'allow_list',
       dataset_ids = ARRAY(SELECT 'dset_' || lpad(n::text, 20, '0') FROM generate_series(1, 10000) n)`,
  );
  const ids = [];
  let cursor;
  do {
    const { bytes } = await relay.during(async () => {
      const page = await api.keys.list({ limit: 1000, cursor });
      ids.push(...page.data.map(({ api_key_id }) => api_key_id));
      cursor = page.next_cursor;
    });
    expect(bytes).toBeLessThan(3_500_000);
  } while (cursor);
  expect([ids.length, new Set(ids).size]).toEqual([40, 40]);
});

test("retention and erasing go batch by batch to their end, and spare everything else", async () => {
  const { url, store, backend, api, owner, secret, keyId, clock } = await warmedUp();
  const dead = await api.keys.create(A_KEY);
  const session = await backend.fetch("http://localhost/v1/sessions", {
    method: "POST",
    headers: { "x-api-key": dead.secret, "content-type": "application/json" },
    body: '{"user_id":"u"}',
  });
  const copies = (prefix) => Array.from({ length: 2500 }, () => ({ id: randomId(prefix) }));
  await copyRow(url, "sessions", (await session.json()).id, copies("ses"));
  await api.keys.revoke(dead.api_key_id);
  await copyKey(url, dead.api_key_id, 2500);
  const [event] = await query(url, "SELECT id FROM keyward.audit_events");
  const events = await countOf(url, "audit_events");
  await copyRow(
    url,
    "audit_events",
    event.id,
    copies("evt").map((copy) => ({ ...copy, created_at: 5 })),
  );

  await store.sweep(clock.time, { audit: 5, deadKeys: clock.time });
  const left = [
    "keys",
    "sessions",
    "secrets WHERE kind <> 'login'",
    "activity WHERE kind = 'api_key'",
    "audit_events",
  ];
  expect(await Promise.all(left.map((rows) => countOf(url, rows)))).toEqual([1, 0, 1, 1, events]);
  expect(await backend.verify(secret)).toMatchObject({ valid: true });

  await copyKey(url, keyId, 2500);
  await store.eraseTenant(owner.tenant_id);
  const erased = ["tenants", "users", "keys", "secrets", "logins", "audit_events", "activity", "idempotency"];
  expect(await Promise.all(erased.map((rows) => countOf(url, rows)))).toEqual(erased.map(() => 0));
});
