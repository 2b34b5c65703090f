import fc from "fast-check";
import { expect, test } from "vitest";
import { setUp } from "../support/world.js";
import { ORIGIN, remoteGuardOf } from "./hosts.js";

const [REQUESTS, COST, LIMIT] = [300, 3, 10_000];

/** Sends requests all at once through a guard that loses one answer in five, after the server has acted. */
async function sendWithLosses(options, { limit = LIMIT, handler = async () => {} } = {}) {
  const world = await setUp({ rateLimits: false });
  const key = await world.makeKey(["search:query"], { credits: { limit } });
  const rolls = fc.sample(fc.noBias(fc.nat(4)), { seed: 1, numRuns: 10 * REQUESTS });
  let lost = 0;
  async function lossy(...request) {
    const response = await world.backend.fetch(...request);
    if (rolls.pop() !== 0) return response;
    lost++;
    throw new TypeError("fetch failed");
  }
  const remote = await remoteGuardOf(world, {
    fetch: lossy,
    timeout: 60_000,
    maxRetryWait: 1,
    onError() {},
    ...options,
  });
  const route = remote.guard({ cost: COST }, async (_request, principal) => {
    await handler(remote, principal);
    return new Response();
  });
  const send = () => route(new Request(ORIGIN, { headers: { "x-api-key": key.secret } }));
  const answers = await Promise.all(Array.from({ length: REQUESTS }, send));
  expect(lost).toBeGreaterThan(REQUESTS / 10);
  const { remaining } = (await world.owner.api.keys.get(key.api_key_id)).credits;
  return {
    count: (wanted) => answers.filter(({ status }) => status === wanted).length,
    spent: limit - remaining,
  };
}

test("each request is charged once", async () => {
  const { count, spent } = await sendWithLosses({ retries: 12 });
  expect([count(200), spent]).toEqual([REQUESTS, REQUESTS * COST]);
});

test("a request whose lost attempt took the last credits still passes", async () => {
  const { count, spent } = await sendWithLosses({ retries: 12 }, { limit: 100 * COST });
  expect([count(200), count(402), spent]).toEqual([100, REQUESTS - 100, 100 * COST]);
});

test("each charge is settled once", async () => {
  const handler = (remote, { charge_id }) => remote.settle(charge_id, 1);
  expect((await sendWithLosses({ retries: 12 }, { handler })).spent).toBe(REQUESTS);
});

test("one that loses every answer gets 503, and is charged no more than once", async () => {
  const { count, spent } = await sendWithLosses({});
  expect(count(503)).toBeGreaterThan(0);
  expect([count(200) + count(503), spent]).toEqual([REQUESTS, REQUESTS * COST]);
});
