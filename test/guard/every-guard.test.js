import { ConfigurationError } from "keyward";
import { describe, expect, test } from "vitest";
import { limitedTo, MINUTE, setUp } from "../support/world.js";
import { hosts } from "./hosts.js";
import { protectIn } from "./protect.js";

describe.each(Object.entries(hosts))("%s", (_, host) => {
  const protect = (world, requirement) => protectIn(host, world, requirement);

  test("gives the handler the principal, and the answer a request id and the budget", async () => {
    const world = await setUp();
    const key = await world.makeKey(["search:query"]);
    const ask = await protect(world, { scopes: ["search:query"] });
    const { principal, headers } = await ask(key);
    expect(principal).toEqual({
      kind: "api_key",
      credential_id: key.api_key_id,
      tenant_id: world.owner.tenant_id,
      user_id: null,
      end_user_id: null,
      role: null,
      scopes: ["search:query"],
      dataset_access_mode: "all_available",
      dataset_ids: [],
      expires_at: null,
      metadata: {},
      chain: [key.api_key_id],
      charge_id: null,
    });
    expect(headers.get("x-request-id")).toMatch(/^req_/);
    expect(headers.get("x-ratelimit-remaining")).toBe("999");
    expect((await ask({ token: key.secret })).principal).toEqual(principal);
  });

  test("refuses whatever is not one live credential, from the next request on", async () => {
    const world = await setUp();
    const ask = await protect(world, {});
    const key = await world.makeKey(["runs:read"]);
    const brief = await world.makeKey(["runs:read"], { expires_at: world.in(MINUTE) });
    expect([(await ask(key)).outcome, (await ask(brief)).outcome]).toEqual(["ok", "ok"]);
    await world.owner.api.keys.revoke(key.api_key_id);
    world.clock.advance(MINUTE);

    const { token } = world.owner;
    for (const [credentials, outcome] of [
      [{}, "401 missing_credential"],
      [key, "401 credential_revoked"],
      [brief, "401 credential_expired"],
      [{ apiKey: "unknown" }, "401 invalid_credential"],
      [{ apiKey: "é".repeat(5000) }, "401 invalid_credential"],
      [{ apiKey: token }, "401 invalid_credential"],
      [{ headers: { authorization: `Basic ${token}` } }, "401 invalid_credential"],
      [{ apiKey: key.secret, token }, "400 multiple_credentials"],
    ]) {
      expect((await ask(credentials)).outcome).toBe(outcome);
    }
    expect((await ask(key)).headers.get("www-authenticate")).toBe(
      'Bearer realm="keyward", error="invalid_token", ApiKey header=X-API-Key',
    );
  });

  test("leaves a proxy's own scheme alone, but takes no Bearer beside a key", async () => {
    const world = await setUp();
    const [ask, askOptional] = [await protect(world, {}), await protect(world, { optional: true })];
    const { apiKey } = await world.makeKey(["runs:read"]);
    for (const [authorization, outcome] of [
      ["Basic dXNlcjpwYXNz", "ok"],
      ['Digest username="u", realm="gate"', "ok"],
      [`bearer ${apiKey}`, "400 multiple_credentials"],
      ["Bearer two words", "400 multiple_credentials"],
      [apiKey, "400 multiple_credentials"],
      [`Basic dXNlcjpwYXNz, Bearer ${apiKey}`, "400 multiple_credentials"],
    ]) {
      expect((await ask({ apiKey, headers: { authorization } })).outcome, authorization).toBe(outcome);
    }
    const gated = { headers: { authorization: "Basic dXNlcjpwYXNz" } };
    expect(await askOptional(gated)).toMatchObject({ outcome: "ok", principal: null });
    expect((await askOptional({ headers: { authorization: apiKey } })).outcome).toBe(
      "401 invalid_credential",
    );
  });

  test("challenges for all of its scopes when one is lacking, and for nothing else that is forbidden", async () => {
    const world = await setUp();
    const ask = await protect(world, { scopes: ["runs:read", "runs:write"] });
    for (const caller of [await world.makeKey(["runs:read"]), await world.makeRobot("viewer")]) {
      expect((await ask(caller)).headers.get("www-authenticate")).toBe(
        'Bearer error="insufficient_scope", scope="runs:read runs:write"',
      );
    }
    const wrongKind = await (await protect(world, { accept: ["robot"] }))(world.owner);
    expect([wrongKind.status, wrongKind.headers.get("www-authenticate")]).toEqual([403, null]);
  });

  test("needs every scope, and names what is lacking", async () => {
    const world = await setUp();
    const ask = await protect(world, { scopes: ["runs:read", "runs:write"] });
    expect(await ask(await world.makeKey(["runs:read"]))).toMatchObject({
      outcome: "403 insufficient_scope",
      message: expect.stringContaining("runs:write"),
    });
    expect(await ask(await world.makeRobot("viewer"))).toMatchObject({
      outcome: "403 insufficient_role",
      message: expect.stringContaining("member"),
    });
    expect((await ask(await world.makeRobot("member"))).outcome).toBe("ok");
    expect((await ask(await world.makeKey(["admin:*"]))).outcome).toBe("ok");
  });

  test("lets no key borrow a role, but counts admin:* as admin", async () => {
    const world = await setUp();
    const [asEditor, asOwner] = [
      await protect(world, { role: "editor" }),
      await protect(world, { role: "owner" }),
    ];
    const personal = await world.makeKey(["keys:write"], { kind: "personal" });
    const wildcard = await world.makeKey(["admin:*"]);
    expect((await asEditor(await world.addMember("member"))).outcome).toBe("403 insufficient_role");
    expect((await asEditor(await world.addMember("editor"))).outcome).toBe("ok");
    expect((await asEditor(personal)).outcome).toBe("403 insufficient_scope");
    expect((await asEditor(wildcard)).outcome).toBe("ok");
    expect((await asOwner(wildcard)).outcome).toBe("403 wrong_credential_kind");
    expect((await asOwner(world.owner)).outcome).toBe("ok");
  });

  test("holds a key and its sessions to the dataset that the request names", async () => {
    const world = await setUp();
    const [listed, other] = [await world.makeDataset(), await world.makeDataset()];
    const foreign = await world.makeDataset("foreign", await world.signUp());
    const key = await world.makeKey(["search:query"], limitedTo(listed));
    const session = await key.api.sessions.create({ user_id: "u" });
    const ask = await protect(world, { dataset: host.query("dataset") });

    for (const [caller, query, outcome] of [
      [key, `?dataset=${listed}`, "ok"],
      [session, `?dataset=${listed}`, "ok"],
      [key, `?dataset=${other}`, "403 dataset_denied"],
      [session, `?dataset=${other}`, "403 dataset_denied"],
      [world.owner, `?dataset=${other}`, "ok"],
      [world.owner, `?dataset=${foreign}`, "404 not_found"],
      [world.owner, "?dataset=nothing", "404 not_found"],
      [key, "", "400 invalid_request"],
      [key, "?dataset=", "400 invalid_request"],
      [key, "?dataset=%00", "400 invalid_request"],
      [key, `?dataset=${"x".repeat(201)}`, "400 invalid_request"],
      [{ apiKey: "unknown" }, "", "401 invalid_credential"],
    ]) {
      expect((await ask(caller, query)).outcome, query).toBe(outcome);
    }
    expect((await (await protect(world, { dataset: other }))(key)).outcome).toBe("403 dataset_denied");
  });

  test("that accepts only keys speaks only of keys", async () => {
    const world = await setUp();
    const ask = await protect(world, { accept: ["api_key"] });
    const [missing, invalid] = [await ask(), await ask({ apiKey: "unknown" })];
    expect([missing.message, invalid.message]).toEqual(["Missing API key", "Invalid API key"]);
    for (const { headers } of [missing, invalid])
      expect(headers.get("www-authenticate")).toBe("ApiKey header=X-API-Key");
    expect((await ask(world.owner)).outcome).toBe("403 wrong_credential_kind");
    expect((await ask(await world.makeKey(["runs:read"]))).outcome).toBe("ok");
  });

  test("that is optional lets in no credential, but not a bad or a weak one", async () => {
    const world = await setUp();
    const ask = await protect(world, { optional: true, scopes: ["runs:write"] });
    expect(await ask()).toMatchObject({ outcome: "ok", principal: null });
    expect((await ask(world.owner)).principal.role).toBe("owner");
    expect((await ask({ token: "stale" })).outcome).toBe("401 invalid_credential");
    expect((await ask(await world.makeKey(["runs:read"]))).outcome).toBe("403 insufficient_scope");
  });

  test("admits other tenants only without `tenant`, and a remote guard never", async () => {
    const world = await setUp();
    const stranger = await world.signUp();
    const ours = await protect(world, { tenant: world.owner.tenant_id });
    const theirs = await protect(world, { tenant: stranger.tenant_id });
    expect((await ours(world.owner)).outcome).toBe("ok");
    expect((await ours(stranger)).outcome).toBe("401 invalid_credential");
    expect((await theirs(world.owner)).outcome).toBe("401 invalid_credential");
    expect((await (await protect(world, {}))(stranger)).outcome).toBe(
      host.isRemote ? "401 invalid_credential" : "ok",
    );
  });

  test("spends the same budget as Keyward's own routes", async () => {
    const world = await setUp({ defaultTier: "free" });
    const ask = await protect(world, {});
    const key = await world.makeKey(["runs:read"]);
    await key.api.auth.me();
    for (let call = 2; call <= 10; call++) expect((await ask(key)).outcome).toBe("ok");
    world.clock.advance(20_000);
    const { outcome, headers } = await ask(key);
    expect([outcome, headers.get("retry-after")]).toEqual(["429 rate_limited", "40"]);
    world.clock.advance(40_000);
    expect((await ask(key)).outcome).toBe("ok");
  });

  test.each([
    [{ scope: ["runs:read"] }, 'did you mean "scopes"'],
    [{ scopes: "runs:read" }, "must be an array"],
    [{ role: "root" }, "role must be one of"],
    [{ accept: [] }, "accept must list"],
    [{ accept: ["key"] }, "accept must list"],
    [{ optional: "false" }, "true or false"],
    [{ tenant: undefined }, "tenant must be"],
    [{ dataset: undefined }, "dataset must be"],
    ...[1.5, -1, 2 ** 53, Number.NaN, "5", null].map((cost) => [{ cost }, "cost must be"]),
    ...["/mcp", "https://example.com/#a", "ftp://example.com", ""].map((resource) => [
      { resource },
      "resource must be",
    ]),
    [undefined, "must be an object"],
  ])("refuses the requirement %j when the route is made", async (requirement, message) => {
    const making = protect(await setUp(), requirement);
    await expect(making).rejects.toThrow(ConfigurationError);
    await expect(making).rejects.toThrow(message);
  });
});
