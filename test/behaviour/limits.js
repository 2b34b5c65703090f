import { expect, test } from "vitest";
import { DAY, MINUTE, outcome, START, setUp } from "../support/world.js";

async function onFree() {
  const world = await setUp({ defaultTier: "free" });
  const me = (credential) => world.call("GET /v1/me", credential);
  const burst = async (count, credential) =>
    (await Promise.all(Array.from({ length: count }, () => me(credential)))).map(({ status }) => status);
  return { ...world, me, burst };
}

function limitOf({ headers }) {
  return ["x-ratelimit-limit", "x-ratelimit-remaining", "x-ratelimit-reset", "retry-after"].map((name) =>
    headers.get(name),
  );
}

export function limits() {
  test("the 11th call on free is a 429 with an exact Retry-After, and the window ends at 60 seconds", async () => {
    const { makeKey, me, burst, clock } = await onFree();
    const key = await makeKey(["runs:read"]);
    const reset = String(START / 1000 + 60);
    expect(limitOf(await me(key))).toEqual(["10", "9", reset, null]);
    expect(await burst(9, key)).toEqual(Array(9).fill(200));
    clock.advance(20_000);
    const refused = await me(key);
    expect([refused.code, ...limitOf(refused)]).toEqual(["rate_limited", "10", "0", reset, "40"]);
    clock.advance(39_999);
    expect((await me(key)).headers.get("retry-after")).toBe("1");
    clock.advance(1);
    expect((await me(key)).status).toBe(200);
  });

  test("50 calls at once on free let exactly 10 through", async () => {
    const { makeKey, burst } = await onFree();
    expect((await burst(50, await makeKey(["runs:read"]))).sort()).toEqual([
      ...Array(10).fill(200),
      ...Array(40).fill(429),
    ]);
  });

  test("a key shares its budget with its sessions, a robot's tokens share one, and so do personal keys", async () => {
    const { makeKey, makeRobot, owner, me, burst } = await onFree();
    const [key, robot] = [await makeKey(["runs:read"]), await makeRobot()];
    const pairs = [
      [key, await key.api.sessions.create({ user_id: "u" })],
      [robot, await owner.api.robots.tokens.create(robot.user_id)],
      [await makeKey(undefined, { kind: "personal" }), await makeKey(undefined, { kind: "personal" })],
    ];
    for (const [spender, sharer] of pairs) {
      expect(await burst(10, spender)).toContain(200);
      expect((await me(sharer)).status).toBe(429);
    }
    expect((await me(await makeKey(["runs:read"]))).status).toBe(200);
  });

  test("the limit follows the tier, and a login has 1,000 on every tier", async () => {
    const { makeKey, me, owner, backend } = await onFree();
    const key = await makeKey(["runs:read"]);
    expect(limitOf(await me(owner))[0]).toBe("1000");
    for (const [tier, limit] of Object.entries({ basic: "60", pro: "300", enterprise: "1000" })) {
      await backend.admin.setTier(owner.tenant_id, tier);
      expect(limitOf(await me(key))[0]).toBe(limit);
    }
    expect(await outcome(owner.api.tenant.update({ tier: "pro" }))).toBe("400 invalid_request");
  });

  test("failed logins are throttled alike, whether or not the account exists", async () => {
    const { client, owner, signUp, clock } = await setUp();
    const other = await signUp();
    const logIn = (email, password) => outcome(client().auth.login({ email, password }));
    for (const email of [owner.email, "nobody@example.com"]) {
      const results = await Promise.all(Array.from({ length: 12 }, () => logIn(email, "a guess")));
      expect(results.sort()).toEqual([
        ...Array(10).fill("401 invalid_login"),
        "429 rate_limited",
        "429 rate_limited",
      ]);
    }
    expect([await logIn(owner.email, owner.password), await logIn(other.email, other.password)]).toEqual([
      "429 rate_limited",
      "ok",
    ]);
    clock.advance(15 * MINUTE);
    expect(await logIn(owner.email, owner.password)).toBe("ok");
  });

  test("usage counts allowed and refused requests by day, for 30 days", async () => {
    const { makeKey, burst, clock } = await onFree();
    const [key, billing] = [await makeKey(["usage:read"]), await makeKey(["usage:read", "billing:read"])];
    await burst(12, key);
    clock.advance(DAY);
    await outcome(key.api.datasets.list());
    const days = [
      { date: "2030-01-01", allowed: 10, refused: 2, credits: 0 },
      { date: "2030-01-02", allowed: 1, refused: 1, credits: 0 },
    ];
    expect(await key.api.usage.list().all()).toMatchObject([
      { credential_id: key.api_key_id, allowed: 11, refused: 3, days },
    ]);
    clock.advance(29 * DAY);
    const everyone = await billing.api.usage.list().all();
    expect(everyone.map(({ credential_id }) => credential_id)).toEqual([key.api_key_id, billing.api_key_id]);
    expect(everyone[0].days).toEqual([days[1]]);
  });
}
