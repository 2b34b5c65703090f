import { expect, test } from "vitest";
import { limitedTo, MINUTE, outcome, setUp } from "../support/world.js";
import { oauthOf, TOOLS } from "./oauth-support.js";

export function grants() {
  test("a token is a session of its key, with no end user, for 15 minutes", async () => {
    const world = await setUp();
    const key = await world.makeKey(["runs:write", "runs:read", "keys:write"]);
    const { body, headers } = await oauthOf(world).grant(key);
    expect(body).toEqual({
      access_token: expect.stringMatching(/^st_/),
      token_type: "Bearer",
      expires_in: 900,
      scope: "runs:write runs:read",
    });
    expect([headers.get("cache-control"), headers.get("pragma")]).toEqual(["no-store", "no-cache"]);

    const { auth, sessions } = world.client({ token: body.access_token });
    const me = await auth.me();
    expect(me).toMatchObject({ kind: "session", end_user_id: null, scopes: ["runs:write", "runs:read"] });
    const listed = await world.call(`GET /v1/sessions?key_id=${key.api_key_id}`, key);
    expect(listed.data.map(({ id }) => id)).toEqual([me.credential_id]);
    expect(await outcome(sessions.create({ user_id: "u" }))).toBe("403 wrong_credential_kind");
    world.clock.advance(15 * MINUTE);
    expect(await outcome(auth.me())).toBe("401 credential_expired");
  });

  test("asked for more, it grants what it can and says so", async () => {
    const world = await setUp();
    const { grant } = oauthOf(world);
    const key = await world.makeKey(["runs:read", "search:query", "keys:write"]);
    const { body } = await grant(key, { scope: " runs:read  runs:write keys:write openid runs:read" });
    expect(body.scope).toBe("runs:read");
    expect((await world.client({ token: body.access_token }).auth.me()).scopes).toEqual(["runs:read"]);
    expect((await grant(key, { scope: "" })).body.scope).toBe("runs:read search:query");
    for (const scope of ["runs:write", "keys:write", "admin:*", "runs:read,search:query"])
      expect((await grant(key, { scope })).outcome).toBe("400 invalid_scope");
    expect((await grant(await world.makeKey(["keys:write"]))).outcome).toBe("400 invalid_scope");

    const { scope } = (await grant(await world.makeKey(["admin:*"]))).body;
    expect(scope).toContain("objects:write");
    expect(scope).not.toMatch(/admin|keys|billing/);
  });

  test("it follows its key as that is narrowed, suspended, resumed and revoked", async () => {
    const world = await setUp();
    const { keys } = world.owner.api;
    const [a, b] = [await world.makeDataset(), await world.makeDataset()];
    const key = await world.makeKey(["datasets:read", "runs:read"], limitedTo(a));
    const { datasets, auth } = world.client({ token: await oauthOf(world).tokenOf(key) });
    expect([await outcome(datasets.get(a)), await outcome(datasets.get(b))]).toEqual([
      "ok",
      "403 dataset_denied",
    ]);
    await keys.update(key.api_key_id, { scopes: ["runs:read"] });
    expect(await outcome(datasets.get(a))).toBe("403 insufficient_scope");
    await keys.update(key.api_key_id, { suspended: true });
    expect(await outcome(auth.me())).toBe("401 credential_suspended");
    await keys.update(key.api_key_id, { suspended: false });
    expect(await outcome(auth.me())).toBe("ok");
    await keys.revoke(key.api_key_id);
    expect(await outcome(auth.me())).toBe("401 credential_revoked");
  });

  test("it ends with its key, and with the secret that got it", async () => {
    const world = await setUp();
    const { grant } = oauthOf(world);
    const brief = await world.makeKey(["runs:read"], { expires_at: world.in(MINUTE) });
    expect((await grant(brief)).body.expires_in).toBe(60);

    const key = await world.makeKey(["runs:read"]);
    const { secret } = await world.owner.api.keys.rotate(key.api_key_id, { grace_seconds: 120 });
    const { body } = await grant(key);
    expect(body.expires_in).toBe(120);
    world.clock.advance(2 * MINUTE);
    expect(await outcome(world.client({ token: body.access_token }).auth.me())).toBe(
      "401 credential_expired",
    );
    expect([(await grant(key)).outcome, (await grant({ ...key, secret })).outcome]).toEqual([
      "401 invalid_client",
      "200",
    ]);
  });

  test("all of a key's tokens spend its credits, and getting one costs none", async () => {
    const world = await setUp();
    const key = await world.makeKey(["runs:read"], { credits: { limit: 10 } });
    const spend = async (cost) => world.backend.verify(await oauthOf(world).tokenOf(key), { cost });
    expect((await spend(6)).credits.remaining).toBe(4);
    expect((await spend(6)).code).toBe("credits_exhausted");
    expect((await spend(4)).credits.remaining).toBe(0);
    expect((await spend(1)).code).toBe("credits_exhausted");
  });

  test("getting one spends one of the key's rate budget", async () => {
    const world = await setUp();
    const key = await world.makeKey(["runs:read"], { requests_per_minute: 2 });
    const grant = () => oauthOf(world).grant(key);
    expect((await grant()).headers.get("x-ratelimit-remaining")).toBe("1");
    await grant();
    const { outcome, headers } = await grant();
    expect([outcome, headers.get("retry-after")]).toEqual(["429 temporarily_unavailable", "60"]);
  });

  test("tokens count against a quota of sessions", async () => {
    const world = await setUp({ quotas: { enterprise: { sessions: 2 } } });
    const key = await world.makeKey(["runs:read"]);
    const grant = () => oauthOf(world).grant(key);
    const answers = await Promise.all([grant(), grant(), grant()]);
    expect(answers.map(({ outcome, code }) => [outcome, code]).sort()).toEqual([
      ["200", undefined],
      ["200", undefined],
      ["429 temporarily_unavailable", "quota_exceeded"],
    ]);
    world.clock.advance(15 * MINUTE);
    expect((await grant()).outcome).toBe("200");
  });

  test("one for a resource passes only there, however either spells it", async () => {
    const world = await setUp();
    const { tokenOf } = oauthOf(world);
    const key = await world.makeKey(["runs:read"]);
    const passes = async (token, resource) =>
      (await world.backend.verify(token, resource && { resource })).valid;
    const bound = await tokenOf(key, { resource: "HTTPS://Tools.Example.com:443/mcp" });
    expect(await passes(bound, TOOLS)).toBe(true);
    for (const other of [undefined, `${TOOLS}/admin`, "https://tools.example.com", "https://example.com/mcp"])
      expect(await passes(bound, other)).toBe(false);
    expect(await outcome(world.client({ token: bound }).auth.me())).toBe("401 invalid_credential");
    expect(await passes(await tokenOf(key, { resource: "https://a.example/" }), "https://a.example")).toBe(
      true,
    );
    expect(await passes(await tokenOf(key), TOOLS)).toBe(true);
  });

  test("a resource that is no absolute URI is invalid_target", async () => {
    const world = await setUp();
    const key = await world.makeKey(["runs:read"]);
    const long = `${TOOLS}/${"a".repeat(2000)}`;
    for (const resource of [
      "tools.example.com",
      "/mcp",
      `${TOOLS}#`,
      "https://u:p@a.example",
      `${TOOLS}\0`,
      long,
    ])
      expect((await oauthOf(world).grant(key, { resource })).outcome).toBe("400 invalid_target");
  });
}
