import { ConnectionError, RateLimitError, TimeoutError } from "keyward";
import { createMock } from "keyward/mock";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkAnswer } from "../support/spec.js";
import { failure, outcome } from "../support/world.js";
import { ownerOf, reach, statusesOf, TRANSPORTS } from "./support.js";

const NEW_DATASET = { body: { name: "new" } };
const madeIn = async (mock) => (await ownerOf(mock).datasets.list().all()).length - 3;

describe.for(TRANSPORTS)("%s", (transport) => {
  test.for([
    [401, "invalid_credential"],
    [403, "insufficient_scope"],
    [429, "rate_limited"],
    [500, "internal"],
    [503, "unavailable"],
  ])("a %i is the spec's own answer, and takes no effect", async ([status, code]) => {
    const { mock, send } = await reach(transport);
    mock.faults.add({ operation: "createDataset", status });
    const response = await send("POST /v1/datasets", NEW_DATASET);
    const text = await response.text();
    checkAnswer("POST", "/v1/datasets", response, text);
    expect([response.status, JSON.parse(text).code]).toEqual([status, code]);
    expect(await madeIn(mock)).toBe(0);
  });

  test("a 429 with a body, then a 200", async () => {
    const { mock, admin } = await reach(transport);
    mock.faults.add({ status: 429, retryAfter: 7 });
    const before = mock.clock.now();
    expect((await admin.auth.me()).role).toBe("owner");
    expect([statusesOf(mock), mock.clock.now() - before]).toEqual([[429, 200], 7000]);
  });

  test("a fault that outlasts the retries reaches the caller", async () => {
    const { mock, admin } = await reach(transport);
    mock.faults.add({ status: 429, times: 3 });
    expect(await failure(admin.auth.me())).toBeInstanceOf(RateLimitError);
    mock.faults.add({ drop: "request", times: 3 });
    expect(await failure(admin.auth.me())).toBeInstanceOf(ConnectionError);
    expect(await outcome(admin.auth.me())).toBe("ok");
  });

  test.for([
    ["request", 0, null],
    ["response", 1, 201],
  ])("a dropped %s fails like a broken connection", async ([drop, made, status]) => {
    const { mock, send } = await reach(transport);
    mock.faults.add({ drop });
    expect(await failure(send("POST /v1/datasets", NEW_DATASET))).toBeInstanceOf(TypeError);
    expect(mock.requests).toMatchObject([{ dropped: drop, status }]);
    expect(await madeIn(mock)).toBe(made);
  });

  test("the SDK survives a lost answer with one key and a working secret", async () => {
    const { mock, admin } = await reach(transport);
    mock.faults.add({ operation: "createApiKey", drop: "response", times: 2 });
    const key = await admin.keys.create({ name: "once", scopes: ["datasets:read"] });
    expect((await admin.keys.list().all()).filter(({ name }) => name === "once")).toHaveLength(1);
    expect(await outcome(admin.as({ apiKey: key.secret }).auth.me())).toBe("ok");
  });

  test("a delayed request then takes effect", async () => {
    const { mock, send } = await reach(transport);
    mock.faults.add({ delay: "50ms" });
    const start = performance.now();
    expect((await send("POST /v1/datasets", NEW_DATASET)).status).toBe(201);
    expect(performance.now() - start).toBeGreaterThan(40);
  });

  test("a delayed request whose caller aborts rejects with the reason, and takes no effect", async () => {
    const { mock, send } = await reach(transport);
    const logged = vi.spyOn(console, "error");
    onTestFinished(() => logged.mockRestore());
    mock.faults.add({ delay: "1h" });
    const controller = new AbortController();
    const call = failure(send("POST /v1/datasets", { ...NEW_DATASET, signal: controller.signal }));
    await vi.waitUntil(() => mock.faults.list().length === 0, 30_000);
    controller.abort();
    expect(await call).toBe(controller.signal.reason);
    await vi.waitUntil(() => mock.requests.length > 0, 30_000);
    expect(mock.requests).toMatchObject([{ dropped: "request", status: null }]);
    expect(await madeIn(mock)).toBe(0);
    expect(logged).not.toHaveBeenCalled();
  });

  test("a delay past the timeout is a TimeoutError", async () => {
    const { mock, admin } = await reach(transport);
    mock.faults.add({ delay: "1h" });
    expect(await failure(admin.auth.me({ timeout: 20, retries: 0 }))).toBeInstanceOf(TimeoutError);
  });

  test("a user's own route can be given a fault by its pattern", async () => {
    const { mock, admin } = await reach(transport);
    let runs = 0;
    mock.route("GET /v1/runs/:id", {}, () => Response.json(++runs));
    mock.faults.add({ operation: "GET /v1/runs/:id", drop: "response" });
    expect(await (await admin.fetch("/v1/runs/7")).json()).toBe(2);
  });
});

test.for([
  [{}, [1, 1, 1, 1]],
  [{ operation: "getDataset" }, [0, 0, 1, 0]],
  [{ path: "/v1/datasets" }, [1, 1, 0, 0]],
  [{ path: "/v1/datasets", method: "post" }, [0, 1, 0, 0]],
  [{ path: "/v1/datasets/:id" }, [0, 0, 1, 0]],
  [{ path: "/v1/datasets/{dataset_id}" }, [0, 0, 1, 0]],
  [{ path: "/v1/*" }, [1, 1, 1, 0]],
  [{ path: /datasets/g }, [1, 1, 1, 0]],
  [{ operation: "getHealth", path: "/v1/*" }, [0, 0, 0, 0]],
])("%o picks its requests", async ([target, affected]) => {
  const { mock, send } = await reach("in process");
  mock.faults.add({ ...target, status: 502, times: Infinity });
  for (const route of [
    "GET /v1/datasets?limit=1",
    "POST /v1/datasets",
    "GET /v1/datasets/x",
    "GET /health",
  ]) {
    await send(route);
  }
  expect(statusesOf(mock).map((status) => Number(status === 502))).toEqual(affected);
});

test("faults apply oldest first, each exactly its number of times", async () => {
  const { mock, send } = await reach("in process");
  mock.faults.add({ status: 500, times: 2 });
  mock.faults.add({ status: 401, code: "credential_expired" });
  await send("GET /v1/me");
  expect(mock.faults.list()).toEqual([
    { status: 500, times: 1 },
    { status: 401, code: "credential_expired", times: 1 },
  ]);
  await Promise.all([1, 2, 3].map(() => send("GET /v1/me")));
  expect(mock.requests.map(({ code }) => code)).toEqual(["internal", "internal", "credential_expired", null]);
});

test("one fault can be removed early, or all", async () => {
  const { faults } = await createMock();
  const remove = faults.add({ status: 500 });
  faults.add({ status: 503 });
  remove();
  expect(faults.list()).toEqual([{ status: 503, times: 1 }]);
  faults.clear();
  expect(faults.list()).toEqual([]);
});

test.for([
  [null, /must be an object/],
  [{ path: "/v1/me" }, /needs a status, a delay or a drop/],
  [{ staus: 500 }, /"staus".*status/],
  [{ operation: "createApikey", status: 500 }, /createApiKey/],
  [{ path: "v1/me", status: 500 }, /must start with/],
  [{ path: "/v1/me?a=1", status: 500 }, /no query/],
  [{ method: null, status: 500 }, /method must be a string/],
  [{ method: "GET /", status: 500 }, /HTTP method/],
  [{ method: "GTE", status: 500 }, /HTTP method/],
  [{ operation: "getMe", method: "post", status: 500 }, /getMe is a GET/],
  [{ operation: "createKey", status: 500 }, /did you mean "createApiKey"/],
  [{ operation: "keys.create", status: 500 }, /an operationId from openapi.yaml/],
  [{ operation: "GET /v1/search", status: 500 }, /already given to route/],
  [{ status: "500" }, /400 to 599/],
  [{ status: 200 }, /400 to 599/],
  [{ status: 500, drop: "request" }, /not both/],
  [{ drop: true }, /"request" or "response"/],
  [{ status: 500, times: 0 }, /1 or more/],
  [{ status: 401, code: "credential_expird" }, /credential_expired/],
  [{ drop: "request", retryAfter: 1 }, /need a status/],
  [{ status: 429, retryAfter: 0.5 }, /whole seconds/],
  [{ delay: "soon" }, /have a unit/],
  [{ delay: null }, /have a unit/],
])("%j is refused", async ([fault, message]) => {
  const { faults } = await createMock();
  expect(() => faults.add(fault)).toThrow(message);
  expect(faults.list()).toEqual([]);
});
