import fc from "fast-check";
import { expect, test } from "vitest";
import { MemoryStore } from "../../mock-server/store/memory/memory-store.ts";
import { DAY, MINUTE, START, setUp } from "../support/world.js";
import { newDatabase } from "./support/databases.js";
import { holding, openStore, untilBlocked, useOf } from "./support/stores.js";

const use = fc.record({
  wait: fc.constantFrom(0, 0, 0, 1, MINUTE - 1, MINUTE, DAY, DAY, 3 * DAY),
  budget: fc.constantFrom("own", "own", "shared", "shared", null),
  limit: fc.constantFrom(1, 2, Number.MAX_SAFE_INTEGER),
  permitted: fc.boolean(),
  scopes: fc.array(fc.constantFrom("a:read", "b:read", "c:write", "admin:*"), { maxLength: 4 }),
  graceGeneration: fc.constantFrom(null, null, 0, 3),
  purgeAt: fc.constantFrom(null, START + 9999 * DAY),
});
const withoutSeq = (row) => row && { ...row, seq: 0 };

test("spend leaves the same rows and gives the same windows as the memory store", async () => {
  const { store } = await setUp();
  let runs = 0;
  let longestHistory = 0;
  async function compare(steps) {
    const memory = new MemoryStore();
    const id = `key_${runs++}`;
    const budgets = { own: id, shared: `usr_${id}` };
    let now = START;
    for (const { wait, budget, ...rest } of steps) {
      now += wait;
      const next = useOf(id, { ...rest, now, day: Math.floor(now / DAY), budget: budgets[budget] ?? null });
      expect(await store.spend(next)).toEqual(await memory.spend(next));
      const row = await store.get("activity", id);
      expect(withoutSeq(row)).toEqual(withoutSeq(memory.dump().activity[0]));
      longestHistory = Math.max(longestHistory, row.history.length);
    }
  }
  // Short runs for the first use, and long ones to fill the history.
  await fc.assert(fc.asyncProperty(fc.array(use, { maxLength: 4 }), compare), { seed: 1, numRuns: 100 });
  await fc.assert(fc.asyncProperty(fc.array(use, { minLength: 150 }), compare), { seed: 1, numRuns: 3 });
  expect(longestHistory).toBe(90);
});

test("spends, hits and sweeps from two replicas at once count every request once", async () => {
  const url = await newDatabase();
  const stores = [await openStore(url), await openStore(url)];
  for (let minute = 0; minute < 5; minute++) {
    const now = minute * MINUTE;
    const windows = await Promise.all(
      Array.from({ length: 60 }, async (_, at) => {
        const store = stores[at % 2];
        const spending = store.spend(useOf(`key_${at % 3}`, { now, budget: "usr_1", purgeAt: now + 1 }));
        const listing = store.list("activity", { where: { tenant_id: "tnt_1" }, limit: 2 });
        return (
          await Promise.all([spending, listing, store.sweep(now), store.hit("denied", now, MINUTE)])
        )[0];
      }),
    );
    expect(windows.map(({ count }) => count).sort((a, b) => a - b)).toEqual(windows.map((_, at) => at + 1));
    expect((await stores[0].get("windows", "denied")).count).toBe(60);
  }
});

test("a request that is overtaken is not told to wait longer than a window", async () => {
  const { store } = await setUp();
  await store.spend(useOf("key_1", { now: START + 5 }));
  expect(await store.spend(useOf("key_1", { now: START }))).toEqual({ count: 2, ends_at: START + MINUTE });
});

test("a cursor does not pass a first use that is slow to commit", async () => {
  const url = await newDatabase();
  const store = await openStore(url);
  // The slow spend takes its number, and then waits to learn whether this row will exist.
  const rival = await holding(
    url,
    `INSERT INTO keyward.activity (id, tenant_id, kind, last_used_at, used_scopes, day, allowed, refused, history, count, ends_at)
     VALUES ('slow', '', '', 0, '{}', 0, 0, 0, '{}', 0, 0)`,
  );
  const slow = store.spend(useOf("slow"));
  await untilBlocked(url, 1);
  await store.spend(useOf("quick"));

  const page = store.list("activity", { where: { tenant_id: "tnt_1" }, limit: 10 });
  await untilBlocked(url, 2);
  await rival.rollBack();
  await slow;
  expect((await page).map(({ id }) => id)).toEqual(["slow", "quick"]);
});
