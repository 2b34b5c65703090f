import { expect, test } from "vitest";
import { copyKey } from "./support/copies.js";
import { query } from "./support/databases.js";
import { BASE_URL, clientOf, signUpOn, warmedUp } from "./support/relayed.js";
import { A_KEY } from "./support/servers.js";
import { EVENTUALLY, holding, holdLocks, untilBlocked } from "./support/stores.js";

const times = (count, call) => Promise.all(Array.from({ length: count }, (_, at) => call(at)));
const statusesOf = (verdicts) => [...new Set(verdicts.map(({ valid, status }) => (valid ? 200 : status)))];

/** How many transactions have written what these rows now hold. */
async function commitsBehind(url, table) {
  return (await query(url, `SELECT DISTINCT xmin::text FROM keyward.${table}`)).length;
}

test("a lone caller takes two round trips, and a hundred at once share at most ten", async () => {
  const { url, relay, backend, api, secret, keyId } = await warmedUp();
  const personal = await api.keys.create({ name: "mine", kind: "personal" });
  const limited = await api.keys.create({ ...A_KEY, credits: { limit: 1000 } });
  const many = (await copyKey(url, keyId, 100)).map((copy) => copy.secret);
  async function roundTripsFor(secrets) {
    const verifyAll = async () =>
      expect(statusesOf(await Promise.all(secrets.map((each) => backend.verify(each))))).toEqual([200]);
    return (await relay.during(verifyAll)).roundTrips;
  }
  for (const lone of [secret, limited.secret, limited.secret]) expect(await roundTripsFor([lone])).toBe(2);
  expect(await roundTripsFor([personal.secret])).toBe(3);
  expect(await roundTripsFor(many.slice(0, 20))).toBe(3);
  // Each batch of reads may be counted in two.
  for (const secrets of [many, Array(100).fill(limited.secret)])
    expect(await roundTripsFor(secrets)).toBeLessThanOrEqual(10);
});

test("a lone caller does not overwrite what another replica has counted since its read", async () => {
  const { relay, backend, direct, api } = await warmedUp();
  const { secret } = await api.keys.create({ ...A_KEY, credits: { limit: 3 } });
  // First there is no row, and then there is.
  for (const outcome of [{ credits: { remaining: 1 } }, { code: "credits_exhausted" }]) {
    const letThrough = relay.delayAnswers();
    const overtaken = backend.verify(secret);
    await expect.poll(() => relay.heldBack(), EVENTUALLY).toBeGreaterThan(0);
    expect(await direct.verify(secret)).toMatchObject({ valid: true });
    letThrough();
    expect(await overtaken).toMatchObject(outcome);
  }
});

test("one verifier key asks about many keys in shared round trips, as many verifiers do", async () => {
  const { url, relay, backend, api, keyId } = await warmedUp();
  const asked = await copyKey(url, keyId, 64);
  const verifier = await api.keys.create({ name: "verifier", scopes: ["keys:verify"] });
  for (const verifiers of [[verifier], await copyKey(url, verifier.api_key_id, 64)]) {
    const ask = async (at) => {
      const response = await backend.fetch(`${BASE_URL}/v1/credentials/verify`, {
        method: "POST",
        headers: { "x-api-key": verifiers[at % verifiers.length].secret, "content-type": "application/json" },
        body: JSON.stringify({ credential: asked[at].secret }),
      });
      return (await response.json()).data;
    };
    const { roundTrips } = await relay.during(async () =>
      expect(statusesOf(await times(64, ask))).toEqual([200]),
    );
    expect(roundTrips).toBeLessThanOrEqual(32);
  }
});

test.each([
  ["whose rate is spent", { requests_per_minute: 1 }, 429],
  ["whose credits are spent", { credits: { limit: 1 } }, 402],
  ["that is revoked", {}, 401],
  ["that is unknown", undefined, 401],
])("128 callers on a key %s take a few round trips and connections in all", async (_, input, status) => {
  const { relay, store, backend, direct, secret } = await warmedUp();
  const { api } = await signUpOn(direct, "noisy@example.com");
  const key = input ? await api.keys.create({ ...A_KEY, ...input }) : { secret: "ipto_unknown" };
  if (input && status === 401) await api.keys.revoke(key.api_key_id);
  await times(2, () => backend.verify(key.secret));

  const beside = await relay.during(async () => {
    const [flood, verdict] = await Promise.all([
      times(128, () => backend.verify(key.secret)),
      backend.verify(secret),
    ]);
    expect([statusesOf(flood), verdict.valid]).toEqual([[status], true]);
  });
  expect(beside.roundTrips).toBeLessThanOrEqual(8);
  expect(store.stats().pool.open).toBeLessThanOrEqual(4);
  if (status === 401)
    expect(await relay.during(() => backend.verify(key.secret))).toMatchObject({ roundTrips: 1 });
});

test("a request is not answered from a read that began before it", async () => {
  const { relay, backend, owner, secret, keyId } = await warmedUp();
  const letThrough = relay.delayAnswers();
  const early = backend.verify(secret);
  await expect.poll(() => relay.heldBack(), EVENTUALLY).toBeGreaterThan(0);
  await owner.api.keys.revoke(keyId);
  const late = backend.verify(secret);
  letThrough();
  expect(await early).toMatchObject({ valid: true });
  expect(await late).toMatchObject({ code: "credential_revoked" });
});

test("locked rows hold up their own budgets and no other", async () => {
  const { url, backend, store, keyId } = await warmedUp();
  const keys = await copyKey(url, keyId, 40);
  await Promise.all(keys.map(({ secret }) => backend.verify(secret)));
  // More than there are connections.
  const [locked, free] = [keys.slice(0, 20), keys.slice(20)];
  const ids = locked.map(({ id }) => `'${id}'`);
  const locker = await holding(url, `SELECT FROM keyward.activity WHERE id IN (${ids}) FOR UPDATE`);

  const waiting = Promise.all(
    locked.flatMap(({ secret }) => [backend.verify(secret), backend.verify(secret)]),
  );
  const verifyFree = () => Promise.all(free.map(({ secret }) => backend.verify(secret)));
  expect(statusesOf(await verifyFree())).toEqual([200]);
  await untilBlocked(url, 2);
  expect(statusesOf(await verifyFree())).toEqual([200]);
  expect(store.stats().pool.waiting).toBe(0);

  await locker.commit();
  expect(statusesOf(await waiting)).toEqual([200]);
  const rows = await store.getMany(
    "activity",
    keys.map(({ id }) => id),
  );
  expect(rows.map(({ allowed }) => allowed)).toEqual(keys.map(() => 3));
});

test("a session that a change has locked holds up neither its key nor its siblings", async () => {
  const { url, backend, secret } = await warmedUp();
  const [locked, sibling] = await times(2, () => clientOf(backend, secret).sessions.create({ user_id: "u" }));
  const locker = await holding(url, `UPDATE keyward.sessions SET name = 'held' WHERE id = '${locked.id}'`);
  const waiting = backend.verify(locked.token);
  for (const other of [sibling.token, secret])
    expect(await backend.verify(other)).toMatchObject({ valid: true });
  await locker.commit();
  expect(await waiting).toMatchObject({ valid: true });
});

test("sessions are minted together, while the tenant's lock is held", async () => {
  const { url, backend, directStore, owner, secret } = await warmedUp();
  await holdLocks(directStore, [owner.tenant_id]);
  const { sessions } = clientOf(backend, secret);
  const minted = await times(64, () => sessions.create({ user_id: "u" }));
  expect(new Set(minted.map(({ id }) => id)).size).toBe(64);
  expect(await commitsBehind(url, "sessions")).toBeLessThanOrEqual(16);
});

test("in a batch of appends, a repeat or a bad row fails alone", async () => {
  const { store, owner } = await warmedUp();
  const { tenant_id } = owner;
  const append = (id, once, changes) =>
    store
      .append([
        { table: "audit_events", row: { id, tenant_id, type: "test", created_at: 0, ...changes } },
        {
          table: "idempotency",
          row: { id: once, tenant_id, fingerprint: "", generation: 0, sealed: "", purge_at: 9e15 },
        },
      ])
      .catch(({ code }) => code);
  await append("first", "taken");
  expect(await Promise.all([append("a", "one"), append("b", "one"), append("c", "taken")])).toEqual([
    true,
    false,
    false,
  ]);
  const withOrphan = [append("d", "two"), append("e", "three", { tenant_id: "none" }), append("f", "four")];
  expect(await Promise.all(withOrphan)).toEqual([true, "23503", true]);
  const events = await store.list("audit_events", { where: { tenant_id, type: "test" } });
  expect(events.map(({ id }) => id)).toEqual(["first", "a", "d", "f"]);
  expect(await store.get("idempotency", "three")).toBeUndefined();
});
