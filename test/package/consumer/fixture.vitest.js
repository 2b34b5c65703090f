// Run against the packed package with each msw, and against the source by test/mock/vitest.test.js.
import { once } from "node:events";
import nodeHttp from "node:http";
import { createClient } from "keyward";
import { test } from "keyward/vitest";
import { HttpResponse, http } from "msw";
import { setupServer } from "msw/node";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, vi } from "vitest";

const realFetch = globalThis.fetch;
const ownerOf = ({ baseUrl, clock, fixtures }) =>
  createClient({ baseUrl, clock, token: fixtures.acme.users.owner.token });

afterAll(() => expect(globalThis.fetch).toBe(realFetch));

test.for([1, 2])("each test has a new mock at the usual address (%i)", async (_, { mock }) => {
  expect(mock.baseUrl).toBe("http://localhost:8080");
  expect(mock.requests).toEqual([]);
  await ownerOf(mock).datasets.create({ name: "new" });
  expect(await ownerOf(mock).datasets.list().all()).toHaveLength(4);
  mock.faults.add({ status: 500, times: Infinity });
});

test("a test that does not ask for the mock has the real fetch", () => {
  expect(globalThis.fetch).toBe(realFetch);
});

describe("at the address of a real server", async () => {
  const real = nodeHttp.createServer((_, response) => response.writeHead(500).end());
  await once(real.listen(0, "127.0.0.1"), "listening");
  afterAll(() => void real.close());
  const baseUrl = `http://127.0.0.1:${real.address().port}`;
  async function statusThere() {
    const [answer] = await once(nodeHttp.get(`${baseUrl}/v1/me`, { agent: false }), "response");
    return answer.resume().statusCode;
  }

  test.extend({ mockOptions: { baseUrl } })("node:http reaches the mock instead", async ({ mock }) => {
    expect([await statusThere(), mock.requests.length]).toEqual([401, 1]);
  });

  test("requests go out as usual when the mock is elsewhere", async ({ mock }) => {
    expect([await statusThere(), (await fetch(baseUrl)).status, mock.requests.length]).toEqual([500, 500, 0]);
  });
});

const seed = { tenants: { lab: { keys: { reader: { scopes: ["datasets:read"] } } } } };
const labTest = test.extend({ mockOptions: { seed, baseUrl: "https://auth.lab.localhost" } });
labTest("mockOptions can be replaced", async ({ mock }) => {
  const reader = createClient({
    baseUrl: "https://auth.lab.localhost",
    apiKey: mock.fixtures.lab.keys.reader.secret,
  });
  expect((await reader.auth.me()).tenant_name).toBe("lab");
});

/** Three tests that each wait for the others, so that their mocks are all live at once. */
function overlappingTests() {
  const mocks = [];
  test.concurrent.for([1, 2, 3])("concurrent tests are isolated (%i)", async (count, { mock, expect }) => {
    mocks.push(mock);
    await vi.waitUntil(() => mocks.length === 3, 30_000);
    for (let made = 0; made < count; made++) await ownerOf(mock).datasets.create({ name: "new" });
    expect(await ownerOf(mock).datasets.list().all()).toHaveLength(3 + count);
    expect(mock.requests).toHaveLength(count + 1);
    expect(new Set(mocks.map(({ baseUrl }) => baseUrl)).size).toBe(3);
  });
}

describe("alone", overlappingTests);

const OTHER = "http://weather.localhost/today";
const ownServer = () =>
  setupServer(http.post(OTHER, async ({ request }) => HttpResponse.text(await request.text())));
const askOther = async () => (await fetch(new Request(OTHER, { method: "POST", body: "sunny" }))).text();
const STRICT = { onUnhandledRequest: "error", onUnhandledFrame: "error" };

describe.for([
  ["for the file", beforeAll, afterAll],
  ["for each test", beforeEach, afterEach],
])("beside the user's own server, started %s", ([, before, after]) => {
  const server = ownServer();
  before(() => server.listen(STRICT));
  after(() => server.close());

  test.for([1, 2])("both answer (%i)", async (_, { mock }) => {
    mock.faults.add({ drop: "response" });
    expect(await ownerOf(mock).datasets.create({ name: "new" })).toMatchObject({ name: "new" });
    expect(mock.requests.map(({ dropped }) => dropped)).toEqual(["response", null]);
    expect(await askOther()).toBe("sunny");
  });

  test("an abort rejects a call to the mock with its reason", async ({ mock }) => {
    mock.faults.add({ delay: "1h" });
    const call = fetch(`${mock.baseUrl}/health`, { signal: AbortSignal.timeout(10) });
    await expect(call).rejects.toMatchObject({ name: "TimeoutError" });
  });

  test("theirs goes on working afterwards", async () => {
    expect(await askOther()).toBe("sunny");
  });

  if (before === beforeAll) overlappingTests();
});
