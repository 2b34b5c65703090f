import { expect, test } from "vitest";
import { limitedTo, MINUTE, START, setUp } from "../support/world.js";
import { inBody, oauthOf, TOOLS } from "./oauth-support.js";

async function withGateway(input) {
  const world = await setUp();
  const oauth = oauthOf(world);
  const gateway = await world.makeKey(["keys:verify"]);
  const key = await world.makeKey(["runs:read", "runs:write"], input);
  const about = async (token, form) => (await oauth.introspect(gateway, token, form)).body;
  return { ...world, ...oauth, gateway, key, about };
}

export function introspection() {
  test("an active token is described as it is now", async () => {
    const { about, tokenOf, key, owner, baseUrl, makeDataset } = await withGateway({
      metadata: { plan: "a" },
    });
    const token = await tokenOf(key, { resource: TOOLS });
    const dataset = await makeDataset();
    await owner.api.keys.update(key.api_key_id, { scopes: ["runs:read"], ...limitedTo(dataset) });
    expect(await about(token, { token_type_hint: "refresh_token" })).toEqual({
      active: true,
      token_type: "Bearer",
      scope: "runs:read",
      client_id: key.api_key_id,
      sub: key.api_key_id,
      aud: TOOLS,
      iss: baseUrl,
      exp: START / 1000 + 900,
      kind: "session",
      credential_id: expect.stringMatching(/^ses_/),
      tenant_id: owner.tenant_id,
      ...limitedTo(dataset),
      metadata: { plan: "a" },
    });
    expect((await about(token, { resource: TOOLS })).active).toBe(true);
    expect(await about(token, { resource: "https://other.example.com" })).toEqual({ active: false });
  });

  test("keys, sessions and robot tokens are described too, and an end user is never the subject", async () => {
    const { about, key, makeKey, makeRobot } = await withGateway();
    const robot = await makeRobot();
    const { token } = await key.api.sessions.create({ user_id: robot.user_id });
    expect(await about(token)).toMatchObject({ sub: key.api_key_id, end_user_id: robot.user_id });
    expect(await about(robot.token)).toMatchObject({ sub: robot.user_id, kind: "robot" });
    const admin = await about((await makeKey(["admin:*"])).secret);
    expect(admin.scope.split(" ")).toEqual(expect.arrayContaining(["admin:*", "runs:write"]));
    expect(admin).not.toHaveProperty("exp");
  });

  test("of an unknown, foreign, suspended, expired or revoked token it says only that it is inactive", async () => {
    const { about, tokenOf, key, owner, clock, makeKey, signUp } = await withGateway();
    const inactive = async (token) => expect(await about(token)).toEqual({ active: false });
    await inactive("st_unknown");
    await inactive(await tokenOf(await makeKey(["runs:read"], {}, await signUp())));
    const token = await tokenOf(key);
    await owner.api.keys.update(key.api_key_id, { suspended: true });
    await inactive(token);
    await owner.api.keys.update(key.api_key_id, { suspended: false });
    expect((await about(token)).active).toBe(true);
    clock.advance(15 * MINUTE);
    await inactive(token);
    const next = await tokenOf(key);
    await owner.api.keys.revoke(key.api_key_id);
    await inactive(next);
  });

  test("it needs keys:verify, as a client or as on any route", async () => {
    const { post, introspect, gateway, key } = await withGateway();
    const token = key.secret;
    expect((await post("introspect", { token })).outcome).toBe("401 invalid_client");
    expect((await introspect(key, token)).outcome).toBe("403 insufficient_scope");
    const refused = await post("introspect", { token }, { authorization: `Bearer ${token}` });
    expect(refused.headers.get("www-authenticate")).toBe(
      'Bearer error="insufficient_scope", scope="keys:verify"',
    );
    for (const answer of [
      await post("introspect", { token, ...inBody(gateway) }),
      await post("introspect", { token }, { authorization: `Bearer ${gateway.secret}` }),
      await post("introspect", { token }, { "x-api-key": gateway.secret }),
    ])
      expect(answer.body.active).toBe(true);
  });

  test("it spends the token's rate budget, not the gateway's, and no credits", async () => {
    const limits = { requests_per_minute: 3, credits: { limit: 5 } };
    const { about, tokenOf, key, gateway, owner, clock, call } = await withGateway(limits);
    const token = await tokenOf(key);
    const isActive = async () => (await about(token)).active;
    expect([await isActive(), await isActive(), await isActive()]).toEqual([true, true, false]);
    expect((await call("GET /v1/scopes", gateway)).headers.get("x-ratelimit-remaining")).toBe("999");
    clock.advance(MINUTE);
    expect(await isActive()).toBe(true);
    expect((await owner.api.keys.get(key.api_key_id)).credits.remaining).toBe(5);
  });
}
