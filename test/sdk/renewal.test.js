import { AuthenticationError, ConfigurationError, TimeoutError } from "keyward";
import { describe, expect, test, vi } from "vitest";
import { failure, outcome } from "../support/world.js";
import { lost, NEW_KEY, refusal, scripted, seeded, success } from "./support.js";

const five = (call) => Promise.all(Array.from({ length: 5 }, call));

describe("a credential that is a function", () => {
  test("is called once for concurrent requests, and once more after a rotation", async () => {
    const { owner, acme } = await seeded();
    let { secret } = acme.keys.search;
    const apiKey = vi.fn(async () => `${secret}\n`);
    const agent = owner.as({ apiKey });
    expect(apiKey).not.toHaveBeenCalled();
    await five(() => agent.auth.me());
    expect(apiKey).toHaveBeenCalledTimes(1);
    ({ secret } = await owner.keys.rotate(acme.keys.search.api_key_id, { grace_seconds: 0 }));
    await five(() => agent.auth.me());
    expect(apiKey).toHaveBeenCalledTimes(2);
  });

  test("is asked once for each call that gets a 401, and the same secret is not sent twice", async () => {
    const expired = () => refusal(401, "credential_expired");
    let count = 0;
    const [changing, same] = [
      scripted([expired], { apiKey: () => `key${count++}` }),
      scripted([expired], { apiKey: () => "key" }),
    ];
    for (const { client } of [changing, same])
      expect(await failure(client.auth.me())).toBeInstanceOf(AuthenticationError);
    expect([changing.sent.length, same.sent.length, count]).toEqual([2, 1, 2]);
  });

  test("gives a POST that got a 401 the same bytes again, and one key is made", async () => {
    const { mock, acme, owner } = await seeded();
    const tokens = ["stale", acme.users.owner.token];
    const sent = [];
    const input = { ...NEW_KEY };
    function fetch(url, init) {
      sent.push([init.body, init.headers["idempotency-key"], init.headers.authorization]);
      input.name = "changed meanwhile";
      return mock.fetch(url, init);
    }
    await mock.client({ token: () => tokens.shift(), fetch }).keys.create(input);
    expect(sent[1]).toEqual([JSON.stringify(NEW_KEY), sent[0][1], `Bearer ${acme.users.owner.token}`]);
    expect(await owner.audit.list({ type: "key.created" }).all()).toHaveLength(1);
  });

  test("does not repeat, as somebody else, a POST that may have run", async () => {
    let count = 0;
    const { client, sent } = scripted([lost, () => refusal(401, "credential_revoked"), () => success()], {
      apiKey: () => `key${count++}`,
    });
    expect(await outcome(client.keys.create(NEW_KEY))).toBe("401 credential_revoked");
    await client.auth.me();
    expect(sent.map(({ headers }) => headers["x-api-key"])).toEqual(["key0", "key0", "key1"]);
  });

  test.each([
    ["throws", () => Promise.reject(new Error("The vault is sealed.")), ConfigurationError],
    ["gives nothing", () => undefined, ConfigurationError],
    ["hangs", () => new Promise(() => {}), TimeoutError],
  ])("and %s fails that call only", async (_, broken, type) => {
    const { client } = scripted([() => success()], {
      apiKey: vi.fn(() => "key").mockImplementationOnce(broken),
      timeout: 500,
    });
    expect(await failure(client.auth.me())).toBeInstanceOf(type);
    expect(await outcome(client.auth.me())).toBe("ok");
  });

  test("is not cancelled for others by one caller's abort", async () => {
    let give;
    const { client } = scripted([() => success()], {
      apiKey: () => new Promise((resolve) => (give = resolve)),
    });
    const controller = new AbortController();
    const [aborted, patient] = [
      failure(client.auth.me({ signal: controller.signal })),
      outcome(client.auth.me()),
    ];
    controller.abort("enough");
    expect(await aborted).toBe("enough");
    give("key");
    expect(await patient).toBe("ok");
  });
});

describe("a signed-in client", () => {
  test.each([
    ["shares the server's clock, as after a laptop slept", {}],
    ["does not know that time has passed", { clock: { now: () => 0 } }],
  ])("that %s refreshes once for five calls", async (_, options) => {
    const { mock, login, statuses } = await seeded();
    const client = await mock.client(options).auth.signIn(login);
    mock.clock.advance("16m");
    await five(() => client.auth.me());
    expect(statuses("refreshAccessToken")).toEqual([200]);
    expect(statuses("getMe").filter((status) => status === 200)).toHaveLength(5);
  });

  test.each([{ drop: "request" }, { drop: "response" }, { status: 503 }, { status: 429 }])(
    "keeps its login when the refresh meets %j",
    async (fault) => {
      const { mock, login } = await seeded();
      const client = await mock.client().auth.signIn(login);
      mock.clock.advance("16m");
      mock.faults.add({ operation: "refreshAccessToken", times: 3, ...fault });
      expect(await failure(client.auth.me())).not.toBeInstanceOf(AuthenticationError);
      expect(await outcome(client.auth.me())).toBe("ok");
    },
  );

  test("goes on with its old token when an early refresh fails", async () => {
    const { mock, login, statuses } = await seeded();
    const client = await mock.client().auth.signIn(login);
    mock.clock.advance("14m");
    mock.faults.add({ operation: "refreshAccessToken", status: 503, times: 3 });
    expect([await outcome(client.auth.me()), statuses("refreshAccessToken")]).toEqual([
      "ok",
      [503, 503, 503],
    ]);
  });

  test("stops repeating a refresh before that would look like theft", async () => {
    const { mock, login, owner } = await seeded();
    const client = await mock.client({ retries: 50 }).auth.signIn(login);
    mock.clock.advance("16m");
    const mend = mock.faults.add({ operation: "refreshAccessToken", drop: "response", times: Infinity });
    expect((await failure(client.auth.me())).code).toBe("connection");
    mend();
    expect(await outcome(client.auth.me())).toBe("ok");
    expect(await owner.audit.list({ type: "refresh.reused" }).all()).toEqual([]);
  });

  test("does not refresh for a wrong current password, and is signed out by logout", async () => {
    const { mock, login, statuses } = await seeded();
    const client = await mock.client().auth.signIn(login);
    expect(
      await outcome(
        client.auth.changePassword({ current_password: "wrong", new_password: "a new password" }),
      ),
    ).toBe("401 invalid_login");
    expect(statuses("refreshAccessToken")).toEqual([]);
    await client.auth.logout();
    expect(await failure(client.auth.me())).toBeInstanceOf(AuthenticationError);
  });

  test("holds its cookie alone, and can be resumed after a restart", async () => {
    const { mock, login } = await seeded();
    const stored = [];
    const anonymous = mock.client();
    const client = await anonymous.auth.signIn(login, { onRefreshToken: (token) => stored.push(token) });
    expect(await outcome(anonymous.auth.resume())).toBe("401 missing_credential");
    expect(await outcome(client.as({}).auth.resume())).toBe("401 missing_credential");
    mock.clock.advance("1h");
    await client.auth.me();
    mock.clock.advance("1h");
    const resumed = await mock.client().auth.resume({ refreshToken: stored[1] });
    expect([stored.length, (await resumed.auth.me()).email]).toEqual([2, login.email]);
  });

  test("does not become the next user to sign in with a shared cookie", async () => {
    const { mock, login, acme } = await seeded();
    let cookie = "";
    async function browser(url, init) {
      const response = await mock.fetch(url, { ...init, headers: { ...init.headers, cookie } });
      cookie = response.headers.get("set-cookie")?.split(";")[0] ?? cookie;
      return response;
    }
    const { auth } = mock.client({ fetch: browser });
    const firstTab = await auth.signIn(login);
    await auth.signIn({ email: acme.users.bob.email, password: acme.users.bob.password });
    mock.clock.advance("16m");
    expect(await failure(firstTab.auth.me())).toBeInstanceOf(AuthenticationError);
  });
});

describe("a delegated client", () => {
  test("stays narrow, renews itself for hours, and ends with its key", async () => {
    const { mock, owner, acme, statuses } = await seeded();
    const scopes = ["datasets:read"];
    const subAgent = await owner
      .as({ apiKey: acme.keys.ingest.secret })
      .sessions.delegate({ user_id: "helper", scopes });
    scopes.push("datasets:write");
    for (let step = 0; step < 12; step++) {
      mock.clock.advance("10m");
      expect(await subAgent.auth.me()).toMatchObject({
        kind: "session",
        end_user_id: "helper",
        scopes: ["datasets:read"],
      });
    }
    expect([statuses("createSession").length, statuses("renewSession").length]).toEqual([1, 6]);
    expect(statuses("getMe")).not.toContain(401);
    await owner.keys.revoke(acme.keys.ingest.api_key_id);
    expect(await outcome(subAgent.auth.me())).toBe("401 credential_revoked");
  });

  test("whose clock is far ahead does not renew for each call", async () => {
    const { mock, acme, statuses } = await seeded();
    const parent = mock.client({
      apiKey: acme.keys.search.secret,
      clock: { now: () => mock.clock.now() + 3_600_000 },
    });
    const subAgent = await parent.sessions.delegate({ user_id: "helper" });
    await five(() => subAgent.auth.me());
    mock.clock.advance("15m");
    await subAgent.auth.me();
    expect(statuses("renewSession")).toHaveLength(1);
  });
});
