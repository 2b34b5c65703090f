import { createMock } from "keyward/mock";
import { expect, onTestFinished, test, vi } from "vitest";
import { NOW, statusesOf } from "./support.js";

const allUndefined = (names) => Object.fromEntries(names.split(" ").map((name) => [name, undefined]));

test("a fetch that is passed to mock.client() carries every call", async () => {
  const mock = await createMock();
  const fetch = vi.fn(mock.fetch);
  await mock.client({ apiKey: mock.fixtures.acme.keys.search.secret, fetch }).auth.me();
  expect(fetch).toHaveBeenCalledOnce();
});

test("a client's options that are undefined are as if left out", async () => {
  const network = vi.spyOn(globalThis, "fetch").mockRejectedValue(new Error("The network was used."));
  onTestFinished(() => network.mockRestore());
  const mock = await createMock({ now: NOW, baseUrl: "http://keys.example.com" });
  const client = mock.client({
    ...allUndefined("baseUrl token fetch timeout retries maxRetryWait clock onEvent"),
    ...allUndefined("allowInsecureHttp dangerouslyAllowBrowser"),
    apiKey: mock.fixtures.acme.keys.search.secret,
  });
  mock.faults.add({ status: 429, retryAfter: 50 });

  await client.auth.me();
  expect(client.baseUrl).toBe(mock.baseUrl);
  expect(statusesOf(mock)).toEqual([429, 200]);
  expect(mock.clock.now() - Date.parse(NOW)).toBeGreaterThanOrEqual(50_000);
  expect(network).not.toHaveBeenCalled();
});

test("so are a mock's, and a fault's", async () => {
  const fixed = { now: NOW, randomSeed: 1 };
  const mock = await createMock({
    ...allUndefined("baseUrl seed rateLimits cors scopes tiers defaultTier prefixes signingKey"),
    ...allUndefined("openSignup onError"),
    ...fixed,
  });
  expect(mock.snapshot()).toEqual((await createMock(fixed)).snapshot());

  mock.faults.add({ ...allUndefined("operation path method times code retryAfter delay drop"), status: 503 });
  await mock.client({ apiKey: mock.fixtures.acme.keys.search.secret }).auth.me();
  expect(statusesOf(mock)).toEqual([503, 200]);
});

test("and so is any part of a seed", async () => {
  const stateOf = async (seed) => (await createMock({ seed, now: NOW, randomSeed: 1 })).snapshot();
  const scopes = ["runs:read"];
  const key = {
    ...allUndefined("id datasets expires_at credits suspended"),
    scopes,
    metadata: { a: undefined },
  };
  const tenants = { lab: { ...allUndefined("tier users"), keys: { key, spare: undefined } } };
  expect(await stateOf({ ...allUndefined("version routes"), tenants })).toEqual(
    await stateOf({ tenants: { lab: { keys: { key: { scopes } } } } }),
  );
});
