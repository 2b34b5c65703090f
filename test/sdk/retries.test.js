import { ConnectionError, RateLimitError } from "keyward";
import { afterEach, describe, expect, test, vi } from "vitest";
import { failure, outcome } from "../support/world.js";
import { lost, NEW_KEY, refusal, scripted, seeded, success } from "./support.js";

const ok = () => success();
const later = (retryAfter, more) => () =>
  refusal(429, "rate_limited", { "retry-after": retryAfter, ...more });

afterEach(() => vi.useRealTimers());

describe("what is tried again", () => {
  test.each([[408], [429], [500], [502], [503], [504], [409, "idempotency_in_progress"]])(
    "%i is, twice by default",
    async (status, code) => {
      const { client, sent } = scripted([() => refusal(status, code)]);
      expect((await failure(client.keys.create(NEW_KEY))).status).toBe(status);
      expect(sent).toHaveLength(3);
    },
  );

  test.each([400, 401, 403, 404, 409, 413])("%i is final", async (status) => {
    const { client, sent } = scripted([() => refusal(status, "conflict", { "retry-after": "1" })]);
    await failure(client.auth.me());
    expect(sent).toHaveLength(1);
  });

  test("a call's own retries win over the client's", async () => {
    const { client, sent } = scripted([lost], { retries: 0 });
    expect(await failure(client.auth.me({ retries: 4 }))).toBeInstanceOf(ConnectionError);
    expect(sent).toHaveLength(5);
  });

  const unsafe = {
    "a host's PATCH": (client) => client.fetch("/v1/runs/1", { method: "PATCH", body: "{}" }),
    signup: (client) => client.auth.signup({ email: "a@example.com", password: "a password" }),
    login: (client) => client.auth.login({ email: "a@example.com", password: "a password" }),
    "a host's POST": (client) => client.fetch("/v1/runs", { method: "POST", body: "{}" }),
  };
  const refusedConnection = () =>
    Promise.reject(new TypeError("fetch failed", { cause: { code: "ECONNREFUSED" } }));

  test.each(Object.keys(unsafe))("%s is repeated only if it is known not to have run", async (name) => {
    const attempts = [];
    for (const answer of [lost, () => refusal(503), later("1"), refusedConnection]) {
      const { client, sent } = scripted([answer]);
      await unsafe[name](client).catch(() => {});
      attempts.push(sent.length);
    }
    expect(attempts).toEqual([1, 1, 3, 3]);
  });
});

describe("a failure before anything was sent", () => {
  const errno = (code, syscall) => Object.assign(new Error(code), { code, syscall });
  const all = (...errors) => Object.assign(new AggregateError(errors), { code: errors[0].code });

  test.each([
    ["the connection timed out", errno("UND_ERR_CONNECT_TIMEOUT"), 3],
    ["there is no route", errno("EHOSTUNREACH", "connect"), 3],
    [
      "no address of the name answered",
      all(errno("ETIMEDOUT", "connect"), errno("ENETUNREACH", "connect")),
      3,
    ],
    ["the look-up failed", errno("EAI_FAIL", "getaddrinfo"), 3],
    ["the same codes on an open connection", errno("ETIMEDOUT", "read"), 1],
    ["a reset", errno("ECONNRESET"), 1],
  ])("is told from one after, on a login: %s", async (_, cause, attempts) => {
    const { client, sent } = scripted([() => Promise.reject(new TypeError("fetch failed", { cause }))]);
    const error = await failure(client.auth.login({ email: "a@example.com", password: "a password" }));
    expect([sent.length, error.message]).toEqual([attempts, expect.stringContaining(cause.code)]);
  });

  test("is not one that follows a redirect", async () => {
    const moved = () => new Response(null, { status: 303, headers: { location: "/result" } });
    const { client, sent } = scripted([moved, () => Promise.reject(errno("ECONNREFUSED", "connect"))]);
    await failure(client.fetch("/v1/runs", { method: "POST" }));
    expect(sent).toHaveLength(2);
  });
});

describe("waiting", () => {
  test("back-off doubles up to 8 seconds, with jitter", async () => {
    const runs = [scripted([lost], { retries: 6 }), scripted([lost], { retries: 6 })];
    for (const { client, waits } of runs) {
      await failure(client.auth.me());
      const ceilings = [500, 1000, 2000, 4000, 8000, 8000];
      expect(waits.map((wait, at) => wait >= ceilings[at] / 2 && wait <= ceilings[at])).toEqual(
        Array(6).fill(true),
      );
    }
    expect(runs[0].waits).not.toEqual(runs[1].waits);
  });

  test.each([
    ["60", {}, 60_000],
    ["1.5", {}, 2000],
    ["Tue, 01 Jan 2030 00:00:45 GMT", {}, 45_000],
    ["Tue Jan  1 00:00:45 2030", {}, 45_000],
    ["Wed, 01 Jan 2020 00:00:30 GMT", { date: "Wed, 01 Jan 2020 00:00:00 GMT" }, 30_000],
  ])("Retry-After: %s is obeyed", async (value, headers, expected) => {
    const { client, waits } = scripted([later(value, headers), ok]);
    await client.auth.me();
    expect(waits).toEqual([expected]);
  });

  test.each(["soon", "-5", "0", "Wed, 01 Jan 2020 00:00:00 GMT"])(
    "Retry-After: %s falls back to back-off",
    async (value) => {
      const { client, waits } = scripted([later(value), ok]);
      await client.auth.me();
      expect(waits).toEqual([expect.toSatisfy((wait) => wait >= 250 && wait <= 500)]);
    },
  );

  test("a Retry-After above the cap is an error at once", async () => {
    const { client, sent } = scripted([later("3600"), ok]);
    const error = await failure(client.auth.me());
    expect(error).toBeInstanceOf(RateLimitError);
    expect([error.retryAfterSeconds, sent.length]).toEqual([3600, 1]);
  });

  test("on the system's timers, a wait is never shortened and no timer is left", async () => {
    vi.useFakeTimers();
    const { client, sent } = scripted([later("30"), later("30"), ok], { clock: undefined });
    const call = client.auth.me();
    await vi.waitUntil(() => vi.getTimerCount() === 1 && sent.length === 1, { interval: 1 });
    await vi.advanceTimersByTimeAsync(29_900);
    expect(sent).toHaveLength(1);
    await vi.advanceTimersByTimeAsync(31_000);
    expect([await call, sent.length, vi.getTimerCount()]).toEqual([{ kind: "api_key" }, 3, 0]);
  });

  test("a spent budget is waited out, and is no reason to renew", async () => {
    const { mock, owner, acme, statuses } = await seeded();
    await mock.admin.setTier(acme.tenant_id, "free");
    const apiKey = vi.fn(() => acme.keys.search.secret);
    const agent = owner.as({ apiKey });
    for (let count = 0; count < 11; count++) await agent.auth.me();
    expect(statuses("getMe").slice(9)).toEqual([200, 429, 200]);
    expect([apiKey.mock.calls.length, new Date(mock.clock.now()).toISOString()]).toEqual([
      1,
      "2030-01-01T00:01:00.000Z",
    ]);
  });
});

describe("a lost answer", () => {
  test("to a create is asked for again with the same Idempotency-Key, and each call has its own", async () => {
    const { client, sent } = scripted([lost, () => success({ secret: "s" })]);
    await client.keys.create(NEW_KEY);
    await client.keys.create(NEW_KEY);
    const [first, repeat, next] = sent.map(({ headers }) => headers["idempotency-key"]);
    expect([first.length >= 32, repeat === first, next === first]).toEqual([true, true, false]);
  });

  test("to one of Keyward's own PATCHes is asked for again", async () => {
    const { mock, owner, acme, statuses } = await seeded();
    mock.faults.add({ operation: "updateApiKey", drop: "response" });
    expect((await owner.keys.update(acme.keys.search.api_key_id, { name: "b" })).name).toBe("b");
    expect(statuses("updateApiKey")).toHaveLength(2);
  });

  test("to a delete or a logout is no failure, though a first 404 is", async () => {
    const { mock, owner, acme } = await seeded();
    const { dataset_id } = acme.datasets.legal;
    for (const operation of ["deleteDataset", "removeMember", "logout"])
      mock.faults.add({ operation, drop: "response" });
    expect(await outcome(owner.datasets.delete(dataset_id))).toBe("ok");
    expect(await outcome(owner.datasets.delete(dataset_id))).toBe("404 not_found");
    expect(await outcome(owner.robots.remove(acme.robots.viewer.user_id))).toBe("ok");
    expect(await outcome(owner.auth.logout())).toBe("ok");
    expect(mock.faults.list()).toEqual([]);
  });

  test("to the logout of a client that refreshes itself is no failure either", async () => {
    const { mock, login, statuses } = await seeded();
    const client = await mock.client().auth.signIn(login);
    mock.faults.add({ operation: "logout", drop: "response" });
    expect([await outcome(client.auth.logout()), statuses("refreshAccessToken")]).toEqual(["ok", []]);
  });

  test("to a key's own rotation still gives the new secret", async () => {
    const { mock, owner } = await seeded();
    const key = await owner.keys.create({ name: "self", scopes: ["keys:write"] });
    mock.faults.add({ operation: "rotateApiKey", drop: "response" });
    const { secret } = await owner.as({ apiKey: key.secret }).keys.rotate(key.api_key_id);
    expect((await owner.as({ apiKey: secret }).auth.me()).scopes).toEqual(["keys:write"]);
  });

  test("with 20% of requests or answers lost, 200 keys are made once each and all work", async () => {
    const { mock, acme, owner } = await seeded({ rateLimits: false });
    let state = 20_300_101;
    const random = () => {
      state = (state * 48_271) % 2_147_483_647;
      return state / 2_147_483_647;
    };
    const losses = { request: 0, answer: 0 };
    async function fetch(url, init) {
      const draw = random();
      const answer = draw < 0.1 ? undefined : await mock.fetch(url, init);
      if (draw >= 0.2) return answer;
      losses[answer ? "answer" : "request"]++;
      return lost();
    }
    const flaky = mock.client({ token: acme.users.owner.token, fetch, retries: 10 });
    const made = [];
    for (let count = 0; count < 200; count++)
      made.push(await flaky.keys.create({ ...NEW_KEY, name: `lossy ${count}` }));

    expect(Math.min(losses.request, losses.answer)).toBeGreaterThan(10);
    const listed = (await owner.keys.list({ status: "all" }).all()).filter(({ name }) =>
      name.startsWith("lossy"),
    );
    expect(listed.map(({ api_key_id }) => api_key_id)).toEqual(made.map(({ api_key_id }) => api_key_id));
    for (const { secret, api_key_id } of made)
      expect((await owner.as({ apiKey: secret }).auth.me()).credential_id).toBe(api_key_id);
  });
});
