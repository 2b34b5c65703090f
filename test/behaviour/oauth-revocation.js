import { expect, test } from "vitest";
import { outcome, setUp } from "../support/world.js";
import { inBody, oauthOf } from "./oauth-support.js";

async function withToken(input) {
  const world = await setUp();
  const oauth = oauthOf(world);
  const key = await world.makeKey(["runs:read"], input);
  const use = (token) => outcome(world.client({ token }).auth.me());
  return { ...world, ...oauth, key, use, token: await oauth.tokenOf(key) };
}

export function revocation() {
  test("it ends one token at once, and is audited once", async () => {
    const { revoke, post, tokenOf, key, token, use, call, owner } = await withToken();
    const other = await tokenOf(key);
    const answers = await Promise.all([revoke(key, token), post("revoke", { token, ...inBody(key) })]);
    for (const { status, text } of [...answers, await revoke(key, token)])
      expect([status, text]).toEqual([200, ""]);
    expect([await use(token), await use(other), await use(key.secret)]).toEqual([
      "401 credential_revoked",
      "ok",
      "ok",
    ]);
    const { data } = await call("GET /v1/audit-events?type=session.revoked", owner);
    expect(data).toHaveLength(1);
    expect(JSON.stringify(data[0])).toContain(key.api_key_id);
  });

  test("it ends a delegated session's descendants too", async () => {
    const { revoke, key, use, client } = await withToken();
    const parent = await key.api.sessions.create({ user_id: "u", delegable: true });
    const child = await client({ token: parent.token }).sessions.create({});
    await revoke(key, parent.token);
    expect(await use(child.token)).toBe("401 credential_revoked");
  });

  test("it goes through when the key's rate budget is spent", async () => {
    const { revoke, key, token, use } = await withToken({ requests_per_minute: 1 });
    expect(await use(token)).toBe("429 rate_limited");
    expect((await revoke(key, token)).status).toBe(200);
    expect(await use(token)).toBe("401 credential_revoked");
  });

  test("it leaves alone what is not the client's own access token", async () => {
    const { revoke, key, token, use, makeKey, signUp } = await withToken();
    const stranger = await makeKey(["admin:*"], {}, await signUp());
    expect((await revoke(key, "st_unknown")).outcome).toBe("200");
    expect((await revoke(stranger, token)).outcome).toBe("200");
    expect((await revoke(await makeKey(["runs:read"]), token)).outcome).toBe("400 invalid_grant");
    expect((await revoke(key, key.secret)).outcome).toBe("400 unsupported_token_type");
    expect([await use(token), await use(key.secret)]).toEqual(["ok", "ok"]);
  });
}
