import { expect, test } from "vitest";
import { MINUTE, setUp } from "../support/world.js";
import { basic, GRANT, inBody, oauthOf, TOOLS } from "./oauth-support.js";

async function withKey(input) {
  const world = await setUp();
  return { ...world, ...oauthOf(world), key: await world.makeKey(["runs:read"], input) };
}

export function clients() {
  test("a client may use Basic, form-encoded or not, or the body", async () => {
    const { post, key } = await withKey();
    const encode = (text) => text.replaceAll("_", "%5F");
    const fromFile = { ...key, secret: `${key.secret}\r\n` };
    for (const [form, headers] of [
      [{}, basic(key)],
      [{}, basic({ api_key_id: encode(key.api_key_id), secret: encode(key.secret) })],
      [{}, { authorization: basic(key).authorization.replace("Basic", "basic") }],
      [{}, basic(fromFile)],
      [{ client_id: key.api_key_id, client_secret: "", audience: "ignored" }, basic(key)],
      [inBody(key), { "content-type": "Application/X-WWW-Form-URLEncoded; charset=UTF-8" }],
      [inBody(fromFile), {}],
    ])
      expect((await post("token", { ...GRANT, ...form }, headers)).outcome).toBe("200");
  });

  test("a suspended, expired or revoked key is invalid_client, on every route", async () => {
    const { post, makeKey, owner, clock, ...world } = await withKey();
    const keys = {
      credential_suspended: await makeKey(["admin:*"]),
      credential_expired: await makeKey(["admin:*"], { expires_at: world.in(MINUTE) }),
      credential_revoked: await makeKey(["admin:*"]),
    };
    await owner.api.keys.update(keys.credential_suspended.api_key_id, { suspended: true });
    await owner.api.keys.revoke(keys.credential_revoked.api_key_id);
    clock.advance(MINUTE);
    for (const route of ["token", "introspect", "revoke"]) {
      for (const [code, key] of Object.entries(keys)) {
        const answer = await post(route, { ...GRANT, token: "any" }, basic(key));
        expect([answer.outcome, answer.code]).toEqual(["401 invalid_client", code]);
        expect(answer.headers.get("www-authenticate")).toMatch(/^Basic realm=/);
      }
    }
  });

  test("a secret under another key's id is like an unknown one, and spends nothing", async () => {
    const { grant, makeKey, key } = await withKey({ requests_per_minute: 1 });
    const { api_key_id } = await makeKey(["runs:read"]);
    const crossed = await grant({ api_key_id, secret: key.secret });
    const unknown = await grant({ api_key_id, secret: "ipto_unknown" });
    expect(crossed.outcome).toBe("401 invalid_client");
    expect(crossed.body.error_description).toBe(unknown.body.error_description);
    expect((await grant(key)).outcome).toBe("200");
  });

  test("only a key is a client", async () => {
    const { grant, post, makeRobot, key } = await withKey();
    const session = await key.api.sessions.create({ user_id: "u", delegable: true });
    const robot = await makeRobot();
    for (const answer of [
      await grant({ api_key_id: session.id, secret: session.token }),
      await grant({ api_key_id: key.api_key_id, secret: session.token }),
      await grant({ api_key_id: robot.token_id, secret: robot.token }),
      await post("token", GRANT),
      await post("token", { ...GRANT, client_id: key.api_key_id }),
      await post("token", { ...GRANT, client_secret: key.secret }),
      await post("token", GRANT, { authorization: `Bearer ${key.secret}` }),
      await post("token", GRANT, { "x-api-key": key.secret }),
      await post("token", GRANT, { authorization: "Basic =" }),
      await post("token", GRANT, { authorization: `Basic ${btoa(key.secret)}` }),
      await post("token", GRANT, { authorization: `Basic ${btoa("%:%\xff")}` }),
    ])
      expect(answer.outcome).toBe("401 invalid_client");
  });

  test("two ways of authenticating at once are invalid_request", async () => {
    const { post, key } = await withKey();
    for (const route of ["token", "introspect", "revoke"]) {
      for (const [form, headers] of [
        [inBody(key), basic(key)],
        [{ client_id: "key_other" }, basic(key)],
        [{ client_assertion: "a.b.c" }, basic(key)],
        [{}, { ...basic(key), "x-api-key": key.secret }],
        [inBody(key), { authorization: `Bearer ${key.secret}` }],
      ]) {
        const answer = await post(route, { ...GRANT, token: "any", ...form }, headers);
        expect(answer.outcome).toBe("400 invalid_request");
      }
    }
  });

  test("a repeated parameter is refused, even with the same value", async () => {
    const { post, key } = await withKey();
    const form = Object.entries({ ...GRANT, ...inBody(key), scope: "runs:read", resource: TOOLS });
    for (const [name, value] of form) {
      const { outcome } = await post("token", [...form, [name, value]]);
      expect(outcome).toBe(name === "resource" ? "400 invalid_target" : "400 invalid_request");
    }
    expect((await post("revoke", "token=a&token=b", basic(key))).outcome).toBe("400 invalid_request");
  });

  test("a secret in the URL is refused, and not repeated", async () => {
    const { post, key, tokenOf, backend } = await withKey();
    const token = await tokenOf(key);
    for (const answer of [
      await post(`token?${new URLSearchParams(inBody(key))}`, GRANT),
      await post(`token?client%5Fsecret=${key.secret}`, GRANT, basic(key)),
      await post(`introspect?access_token=${key.secret}`, { token }),
      await post(`revoke?token=${token}`, { token }, basic(key)),
    ]) {
      expect(answer.outcome).toBe("400 invalid_request");
      expect(answer.text).not.toMatch(/ipto_|st_\w{20}/);
    }
    expect((await backend.verify(token)).valid).toBe(true);
  });

  test("another grant, a missing one, JSON and an oversize form each get the RFC's error", async () => {
    const { post, grant, call, key } = await withKey();
    for (const grant_type of ["password", "authorization_code", "refresh_token"])
      expect((await grant(key, { grant_type })).outcome).toBe("400 unsupported_grant_type");
    expect((await post("token", {}, basic(key))).body.error_description).toBe("grant_type is required.");
    expect((await post("revoke", {}, basic(key))).body.error_description).toBe("token is required.");
    expect((await call("POST /v1/oauth/token", { body: GRANT, headers: basic(key) })).body).toMatchObject({
      error: "invalid_request",
      error_description: expect.stringContaining("application/x-www-form-urlencoded"),
    });
    const { outcome, code } = await grant(key, { scope: "a".repeat(2 ** 20) });
    expect([outcome, code]).toEqual(["400 invalid_request", "payload_too_large"]);
  });
}
