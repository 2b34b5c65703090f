import { AuthenticationError, CreditsError } from "keyward";
import { describe, expect, test, vi } from "vitest";
import { failure, outcome } from "../support/world.js";
import { scripted, seeded } from "./support.js";

/** A key with 1,000 credits a month, and a route that costs 3. */
async function metered(options) {
  const world = await seeded({ rateLimits: false });
  const { mock, owner } = world;
  const key = await owner.keys.create({
    name: "agent",
    scopes: ["search:query"],
    credits: { limit: 1000, refill: "month" },
  });
  mock.route("POST /v1/work", { cost: 3 }, () => Response.json({}));
  const work = async (client) => (await client.fetch("/v1/work", { method: "POST" })).status;
  return { ...world, key, work, agent: mock.client({ apiKey: () => key.secret, ...options }) };
}

describe("a delegate", () => {
  test("with a cap runs for a day and never exceeds it, with its child, through lost answers and rotations", async () => {
    const { mock, owner, key, agent, work } = await metered();
    const lead = await agent.sessions.delegate({ user_id: "u", credits: 500, delegable: true });
    const child = await lead.sessions.delegate({ ttl_seconds: 120 });
    const seen = [];
    for (let step = 1; step <= 288; step++) {
      mock.clock.advance("5m");
      if (step % 7 === 0) mock.faults.add({ operation: "renewSession", drop: "response" });
      if (step % 25 === 0)
        key.secret = (await owner.keys.rotate(key.api_key_id, { grace_seconds: 0 })).secret;
      seen.push(...(await Promise.all([work(lead), work(child)])));
    }
    expect(seen).toEqual([...Array(166).fill(200), ...Array(410).fill(402)]);
    expect(await agent.sessions.list({ status: "all" }).all()).toMatchObject([
      { spent: 498 },
      { spent: 249 },
    ]);
    expect((await owner.keys.get(key.api_key_id)).credits.remaining).toBe(502);
  });

  test.each(["at once", "after it has expired"])(
    "whose session is revoked stops %s, and so does its child",
    async (when) => {
      const { mock, agent } = await metered();
      const lead = await agent.sessions.delegate({ user_id: "u", delegable: true });
      const child = await lead.sessions.delegate({});
      await agent.sessions.revoke((await lead.auth.me()).credential_id);
      if (when !== "at once") mock.clock.advance("1h");
      for (const client of [child, lead])
        expect(await failure(client.auth.me())).toBeInstanceOf(AuthenticationError);
      const before = mock.requests.length;
      mock.clock.advance("60d");
      for (const client of [child, lead])
        expect(await outcome(client.auth.me())).toBe("401 credential_revoked");
      expect(mock.requests).toHaveLength(before);
    },
  );

  test("goes on after its token has leaked and been revoked, or its key was suspended for a while", async () => {
    const { mock, owner, key, agent } = await metered();
    const delegate = await agent.sessions.delegate({ user_id: "u", credits: 5 });
    const { credential_id } = await delegate.auth.me();
    await mock.admin.revokeBySecret(await delegate.getToken());
    await owner.keys.update(key.api_key_id, { suspended: true });
    expect(await outcome(delegate.auth.me())).toBe("401 credential_suspended");
    await owner.keys.update(key.api_key_id, { suspended: false });
    expect((await delegate.auth.me()).credential_id).toBe(credential_id);
  });

  test.each([
    [undefined, "ok", 2],
    [0, "401 invalid_credential", 1],
    [5, "401 invalid_credential", 1],
  ])("with credits %s that the server has forgotten: %s", async (credits, expected, minted) => {
    const { mock, agent, statuses } = await metered();
    const before = mock.snapshot();
    const delegate = await agent.sessions.delegate({ user_id: "u", credits });
    mock.restore(before);
    expect([await outcome(delegate.auth.me()), statuses("createSession").length]).toEqual([expected, minted]);
  });

  test("repeats a POST that may have run under its next token, and it takes effect once", async () => {
    const { mock, acme, owner } = await seeded();
    const onEvent = ({ type }) => type === "retry" && mock.clock.advance("1h");
    const parent = mock.client({ apiKey: acme.keys.ingest.secret, onEvent });
    const delegate = await parent.sessions.delegate({ user_id: "u", scopes: ["datasets:write"] });
    mock.faults.add({ operation: "createDataset", drop: "response" });
    await delegate.datasets.create({ name: "once" });
    expect((await owner.datasets.list().all()).filter(({ name }) => name === "once")).toHaveLength(1);
  });

  test("mints successors on a server whose sessions have no id", async () => {
    const session = () =>
      Response.json({ object: "session", token: "st_1", expires_at: "2030-01-01T00:15:00Z" });
    let now = Date.parse("2030-01-01T00:00:00Z");
    const { client, sent } = scripted([session], { clock: { now: () => now } });
    const delegate = await client.sessions.delegate({ user_id: "u" });
    now += 900_000;
    await delegate.getToken();
    expect(sent.map(({ url, body }) => [new URL(url).pathname, body])).toEqual(
      Array(2).fill(["/v1/sessions", '{"user_id":"u"}']),
    );
  });
});

describe("an early renewal", () => {
  async function nearItsEnd(options) {
    const world = await metered(options);
    const delegate = await world.agent.sessions.delegate({ user_id: "u" });
    world.mock.clock.advance("14m10s");
    return { ...world, delegate, renewals: () => world.statuses("renewSession") };
  }

  test("that gets 503 costs three calls one attempt and no wait, and then backs off", async () => {
    const { mock, delegate, renewals } = await nearItsEnd();
    const mend = mock.faults.add({ operation: "renewSession", status: 503, times: Infinity });
    const start = mock.clock.now();
    for (let count = 0; count < 3; count++) await delegate.auth.me();
    expect([renewals(), mock.clock.now()]).toEqual([[503], start]);
    for (let second = 0; second < 40; second++) {
      mock.clock.advance("1s");
      await delegate.auth.me();
    }
    expect(renewals().length).toSatisfy((count) => count >= 5 && count <= 12);
    mend();
    mock.clock.advance("9s");
    await delegate.auth.me();
    expect(renewals().at(-1)).toBe(200);
  });

  test("waits out a Retry-After without holding up calls", async () => {
    const { mock, delegate, renewals } = await nearItsEnd();
    mock.faults.add({ operation: "renewSession", status: 429, retryAfter: 30 });
    for (const wait of ["0s", "29s", "1s"]) {
      expect(renewals()).not.toContain(200);
      mock.clock.advance(wait);
      await delegate.auth.me();
    }
    expect(renewals()).toEqual([429, 200]);
  });

  test("that hangs is left behind while the secret is good, and made afresh if it fails after that", async () => {
    let fail;
    const hang = vi.fn().mockReturnValueOnce(new Promise((_, reject) => (fail = reject)));
    const fetch = (url, init) => (url.endsWith("/renew") && hang()) || world.mock.fetch(url, init);
    const world = await metered();
    const delegate = await world.mock
      .client({ apiKey: world.key.secret, fetch, clock: { now: () => world.mock.clock.now() } })
      .sessions.delegate({ user_id: "u" });
    world.mock.clock.advance("14m10s");
    for (let count = 0; count < 3; count++) await delegate.auth.me();
    expect(hang).toHaveBeenCalledOnce();
    const token = delegate.getToken();
    expect(await Promise.race([token, delegate.auth.me().then(() => "the call")])).toBe("the call");
    world.mock.clock.advance("1m");
    const late = outcome(delegate.auth.me());
    fail(new TypeError("fetch failed"));
    expect([await late, (await world.mock.verify(await token)).valid]).toEqual(["ok", true]);
  });
});

describe("credits", () => {
  test("a 402 says what is left and when more come, and is never retried", async () => {
    const { mock, key } = await metered();
    await mock.verify(key.secret, { cost: 998 });
    const guarded = mock.guard({ cost: 3 }, () => Response.json({}));
    const fetch = vi.fn((url, init) => guarded(new Request(url, init)));
    const error = await failure(mock.client({ apiKey: key.secret, fetch, retries: 5 }).auth.me());
    expect(error).toBeInstanceOf(CreditsError);
    expect(error).toMatchObject({
      code: "credits_exhausted",
      remaining: 2,
      resetsAt: new Date("2030-02-01T00:00:00Z"),
    });
    expect(fetch).toHaveBeenCalledOnce();
  });

  test.each([
    [
      undefined,
      { "x-credits-remaining": "2", "x-credits-reset": "1893456000" },
      [2, new Date("2030-01-01T00:00:00Z")],
    ],
    [{ remaining: 0, resets_at: null }, { "retry-after": "1" }, [0, undefined]],
    [{ remaining: "a", resets_at: "soon" }, {}, [undefined, undefined]],
  ])("a 402 with %j and the headers %j is read soundly", async (credits, headers, expected) => {
    const { client, sent } = scripted([() => Response.json({ credits }, { status: 402, headers })]);
    const { remaining, resetsAt } = await failure(client.auth.me());
    expect([remaining, resetsAt, sent.length]).toEqual([...expected, 1]);
  });

  test("a verdict and a settlement whose answers are lost each count once", async () => {
    const { mock, owner, key } = await metered();
    for (const operation of ["verifyCredential", "settleCharge"])
      mock.faults.add({ operation, drop: "response", times: 2 });
    const { principal, credits } = await owner.keys.verify({ credential: key.secret, cost: 100 });
    const { returned } = await owner.keys.settle({ charge_id: principal.charge_id, cost: 30 });
    const next = await owner.keys.verify({ credential: key.secret, cost: 100 });
    expect([credits.remaining, returned, next.credits.remaining, mock.faults.list()]).toEqual([
      900,
      70,
      870,
      [],
    ]);
  });
});
