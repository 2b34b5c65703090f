import { inspect } from "node:util";
import { postgresStore } from "keyward/postgres";
import { expect, test } from "vitest";
import { failure, outcome, PASSWORD } from "../support/world.js";
import { newDatabase, query } from "./support/databases.js";
import { relayTo } from "./support/relay.js";
import { BASE_URL, behindRelay } from "./support/relayed.js";
import { A_KEY } from "./support/servers.js";
import { EVENTUALLY, holding, holdLocks, openStore, tenantRow, untilBlocked } from "./support/stores.js";

const SHORT = { timeout: 2000 };

test.each(["down", "hung"])(
  "with the database %s nobody is let in, and service returns by itself",
  async (mode) => {
    const { relay, backend, faults, secret, health, api } = await behindRelay(SHORT);
    const guarded = backend.guard({}, () => new Response("let in"));
    await expect.poll(async () => (await backend.verify(secret)).valid, EVENTUALLY).toBe(true);

    relay.set(mode);
    const [verdicts, ...others] = await Promise.all([
      // More than the pool holds.
      Promise.all(Array.from({ length: 30 }, () => backend.verify(secret))),
      health(),
      guarded(new Request(BASE_URL, { headers: { "x-api-key": secret } })).then(({ status }) => status),
      outcome(api.keys.create(A_KEY)),
      outcome(api.auth.login({ email: "a@example.com", password: PASSWORD })),
    ]);
    expect(new Set(verdicts.map(({ valid, status }) => `${valid} ${status}`))).toEqual(
      new Set(["false 503"]),
    );
    expect(others).toEqual([503, 503, "503 unavailable", "503 unavailable"]);
    expect(new Set(faults.map(({ name }) => name))).toEqual(new Set(["UnavailableError"]));
    expect(inspect(faults, { depth: null })).not.toContain(new URL(relay.url).password || relay.url);

    relay.set("up");
    await expect.poll(health, EVENTUALLY).toBe(200);
    await expect.poll(() => outcome(api.keys.create(A_KEY)), EVENTUALLY).toBe("ok");
  },
);

test("a connection lost in the middle of a transaction keeps nothing", async () => {
  const { url, relay, store } = await behindRelay();
  const error = await failure(
    store.transaction(["a"], async (db) => {
      await db.insert("tenants", tenantRow("half done"));
      relay.set("down");
    }),
  );
  expect(error.name).toBe("UnavailableError");
  expect(await query(url, "SELECT FROM keyward.tenants WHERE id = 'half done'")).toEqual([]);
});

test("a database that only reads, as after a failover, is unhealthy until it writes again", async () => {
  const { url, backend, secret, health } = await behindRelay();
  const alter = (change) =>
    query(
      process.env.KEYWARD_TEST_DATABASE_URL,
      `ALTER DATABASE ${new URL(url).pathname.slice(1)} ${change}`,
    );
  await alter("SET default_transaction_read_only = on");
  expect(await health()).toBe(503);
  expect(await backend.verify(secret)).toMatchObject({ valid: false, status: 503 });

  await alter("RESET ALL");
  await expect.poll(async () => (await backend.verify(secret)).valid, EVENTUALLY).toBe(true);
});

test("a lock that is not given up ends in 503 for everyone who waits", async () => {
  const url = await newDatabase();
  const release = await holdLocks(await openStore(url), ["a"]);
  const store = await openStore(url, SHORT);
  const errors = await Promise.all([1, 2, 3].map(() => failure(store.transaction(["a"], async () => {}))));
  expect(errors.map(({ name }) => name)).toEqual(Array(3).fill("UnavailableError"));
  await release();
  await expect.poll(() => store.transaction(["a"], async () => "done"), EVENTUALLY).toBe("done");
});

test("a replica that freezes in a transaction loses its locks", async () => {
  const url = await newDatabase();
  const healthy = await openStore(url);
  const thaw = await holdLocks(await openStore(url, SHORT), ["a"]);
  expect(await healthy.transaction(["a"], async () => "done")).toBe("done");
  expect((await failure(thaw())).name).toBe("UnavailableError");
});

test("a start against a hung database gives up", async () => {
  const relay = await relayTo(await newDatabase());
  relay.set("hung");
  expect((await failure(postgresStore({ connectionString: relay.url, timeout: 200 }))).name).toBe(
    "ConnectionError",
  );
});

test("connections to a host that has vanished are replaced, writing ones too", async () => {
  const { relay, store } = await behindRelay({ timeout: 1000, maxConnections: 2 });
  const inTime = () =>
    store.ping().then(
      () => true,
      () => false,
    );
  await expect.poll(inTime, EVENTUALLY).toBe(true);
  relay.strand();
  expect(await inTime()).toBe(false);
  await expect.poll(inTime, EVENTUALLY).toBe(true);
  expect(store.stats().pool.overdue).toBe(0);
});

test("a read that waits for a locked table gives up in the database too", async () => {
  const { url, backend, secret } = await behindRelay({ timeout: 1000 });
  await holding(url, "LOCK keyward.secrets");
  expect(await backend.verify(secret)).toMatchObject({ status: 503 });
  await untilBlocked(url, 0);
});
