import { expect, test } from "vitest";
import { failure, outcome, setUp } from "../support/world.js";
import { newDatabase, query } from "./support/databases.js";
import { holding, holdLocks, openStore, tenantRow, untilBlocked, useOf } from "./support/stores.js";

const insertTenant = (db, id = "tnt_1") => db.insert("tenants", tenantRow(id));

test("a transaction that throws keeps nothing, and its error comes back as it was", async () => {
  const store = await openStore(await newDatabase());
  const reason = new Error("changed my mind");
  const work = (db) => insertTenant(db).then(() => Promise.reject(reason));
  expect(await failure(store.transaction(["a"], work))).toBe(reason);
  expect(await store.get("tenants", "tnt_1")).toBeUndefined();
});

test("a transaction that hides a failed statement is not reported as committed", async () => {
  const store = await openStore(await newDatabase());
  const work = (db) => insertTenant(db).then(() => insertTenant(db).catch(() => {}));
  await expect(store.transaction([], work)).rejects.toThrow("aborted");
  expect(await store.get("tenants", "tnt_1")).toBeUndefined();
});

test("a transaction cannot be used after it has ended", async () => {
  const store = await openStore(await newDatabase());
  await expect(insertTenant(await store.transaction([], async (db) => db))).rejects.toThrow("has ended");
});

test("locks asked for in either order exclude across replicas, whatever the default isolation", async () => {
  const url = await newDatabase();
  await query(
    url,
    `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET default_transaction_isolation = serializable`,
  );
  const stores = [await openStore(url), await openStore(url)];
  await stores[0].transaction([], insertTenant);
  async function addOne(db) {
    await db.update("tenants", "tnt_1", { created_at: (await db.get("tenants", "tnt_1")).created_at + 1 });
  }
  await Promise.all(
    Array.from({ length: 100 }, (_, at) => [
      stores[at % 2].transaction(at % 2 ? ["a", "b", "c"] : ["c", "b", "a"], addOne),
      stores[at % 2].spend(useOf("key_1")),
    ]).flat(),
  );
  expect((await stores[1].get("tenants", "tnt_1")).created_at).toBe(100);
  expect((await stores[1].get("activity", "key_1")).count).toBe(100);
});

test("changes that wait for one tenant hold up neither reads nor other tenants", async () => {
  const url = await newDatabase();
  const release = await holdLocks(await openStore(url), ["busy"]);
  const store = await openStore(url, { maxConnections: 4 });
  const waiting = Array.from({ length: 20 }, (_, at) =>
    store.transaction(["busy"], (db) => insertTenant(db, `${at}`)),
  );
  await untilBlocked(url, 1);

  await store.transaction(["other"], insertTenant);
  expect(await store.spend(useOf("key_1"))).toMatchObject({ count: 1 });
  expect(await store.getMany("tenants", ["0", "tnt_1"])).toMatchObject([{ id: "tnt_1" }]);
  await release();
  expect(await Promise.all(waiting)).toHaveLength(20);
});

test("a NUL or half a surrogate pair matches nothing", async () => {
  const { store, backend, call, owner, makeKey } = await setUp();
  const { apiKey } = await makeKey(["datasets:read"]);
  // What the driver would make of the half pair.
  await store.transaction([], (db) => insertTenant(db, "a\uFFFD"));

  for (const id of ["a\0", "a\uD800"]) {
    expect(await store.get("tenants", id)).toBeUndefined();
    expect(await store.getMany("tenants", [id, owner.tenant_id])).toMatchObject([{ id: owner.tenant_id }]);
    expect(await store.list("users", { where: { email: id } })).toEqual([]);
    expect(await backend.verify(apiKey, { dataset: id })).toMatchObject({ status: 404 });
    expect(await outcome(backend.admin.setTier(id, "pro"))).toBe("404 not_found");
  }
  for (const route of ["GET /v1/datasets/a%00", "DELETE /v1/api-keys/%00", "DELETE /v1/memberships/%00"])
    expect((await call(route, owner)).status).toBe(404);
});

test("text that means something to SQL or to an array stays text", async () => {
  const { store, owner, makeDataset } = await setUp();
  const names = ["'); DROP TABLE keyward.keys; --", '{"a",NULL}\\', "$1 %_", "🔑 ключ"];
  for (const name of names) await makeDataset(name);
  expect((await owner.api.datasets.list().all()).map(({ name }) => name)).toEqual(names);
  expect(await store.getMany("datasets", names)).toEqual([]);
  await expect(store.list("users", { where: { "true OR id": "x" } })).rejects.toThrow("not a column");
});

test("a sweep goes batch by batch to its end, and passes over a locked row", async () => {
  const url = await newDatabase();
  const store = await openStore(url);
  await query(
    url,
    "INSERT INTO keyward.windows (id, count, ends_at) SELECT n, 1, n FROM generate_series(1, 5010) n",
  );
  const left = async () =>
    (await query(url, "SELECT ends_at::integer FROM keyward.windows ORDER BY 1")).map((row) => row.ends_at);
  const locker = await holding(url, "SELECT FROM keyward.windows WHERE id = '1' FOR UPDATE");

  await store.sweep(5009);
  expect(await left()).toEqual([1, 5010]);
  await locker.commit();
  await store.sweep(5009);
  expect(await left()).toEqual([5010]);
});

test("close lets the work under way finish, refuses more, and may be called again", async () => {
  const url = await newDatabase();
  const store = await openStore(url, { maxConnections: 2 });
  const reads = Array.from({ length: 5 }, () => store.get("tenants", "none"));
  const writes = Array.from({ length: 5 }, (_, at) =>
    store.transaction(["a"], (db) => insertTenant(db, `${at}`)),
  );
  await Promise.all([store.close(), store.close(), ...reads, ...writes]);
  expect(await query(url, "SELECT FROM keyward.tenants")).toHaveLength(5);
  await expect(store.ping()).rejects.toThrow("closed");
});
