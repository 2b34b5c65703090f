import { createClient } from "keyward";
import { createMock } from "keyward/mock";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { intercept, tests } from "./node-tests.js";

describe("with real timers", () => {
  for (const [name, body] of tests) test(name, body);

  test("a client with no clock waits out a back-off", async () => {
    const mock = await createMock();
    onTestFinished(intercept(mock));
    mock.faults.add({ status: 503 });
    const admin = createClient({
      baseUrl: mock.baseUrl,
      token: mock.fixtures.acme.users.owner.token,
      maxRetryWait: 5,
    });
    await admin.auth.me({ signal: new AbortController().signal });
    expect(mock.requests.map(({ status }) => status)).toEqual([503, 200]);
  });

  test("a delayed request whose caller gives up takes no effect", async () => {
    const mock = await createMock();
    onTestFinished(intercept(mock));
    mock.faults.add({ delay: "1h" });
    const controller = new AbortController();
    const call = fetch(`${mock.baseUrl}/health`, { signal: controller.signal });
    await vi.waitUntil(() => mock.faults.list().length === 0, 30_000);
    controller.abort();
    await expect(call).rejects.toMatchObject({ name: "AbortError" });
    await vi.waitUntil(() => mock.requests.length > 0, 10_000);
    expect(mock.requests).toMatchObject([{ status: null, dropped: "request" }]);
  });
});

describe("with fake timers", () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());
  for (const [name, body] of tests) test(name, body);

  test("the mock's clock follows them", async () => {
    const mock = await createMock();
    const owner = mock.client({ token: mock.fixtures.acme.users.owner.token });
    vi.advanceTimersByTime(7 * 86_400_000);
    await expect(owner.auth.me()).rejects.toMatchObject({ code: "credential_expired" });
  });

  test("a client with no clock waits on them", async () => {
    const mock = await createMock();
    onTestFinished(intercept(mock));
    mock.faults.add({ status: 429, retryAfter: 60 });
    let onEvent;
    const waiting = new Promise((resolve) => {
      onEvent = (event) => event.type === "retry" && resolve();
    });
    const call = createClient({
      baseUrl: mock.baseUrl,
      token: mock.fixtures.acme.users.owner.token,
      onEvent,
    }).auth.me();
    await waiting;
    await vi.advanceTimersByTimeAsync(59_000);
    expect(mock.requests).toHaveLength(1);
    await vi.advanceTimersByTimeAsync(2000);
    expect((await call).role).toBe("owner");
  });
});
