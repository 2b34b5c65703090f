import { expect, test } from "vitest";
import { DAY, MINUTE, setUp } from "../support/world.js";

async function signedIn(options) {
  const world = await setUp(options);
  const { email, password } = world.owner;
  const first = await world.call("POST /v1/auth/token", { body: { email, password } });
  const renew = (cookie, headers) => world.call("POST /v1/auth/refresh", { cookie, headers });
  const me = async ({ data }) => (await world.call("GET /v1/me", { token: data.access_token })).code ?? "ok";
  return { ...world, first, renew, me };
}

export function refresh() {
  test("signing in gives a 15-minute JWT and a strict cookie", async () => {
    const { first, me, clock } = await signedIn();
    expect(first.data.expires_in).toBe(900);
    expect(first.headers.get("set-cookie")).toMatch(
      /^keyward_refresh=\w+; Max-Age=604800; HttpOnly; SameSite=Strict; Path=\/v1\/auth$/,
    );
    clock.advance(15 * MINUTE - 1);
    expect(await me(first)).toBe("ok");
    clock.advance(1);
    expect(await me(first)).toBe("credential_expired");
  });

  test("the cookie is Secure behind TLS", async () => {
    const { first, renew } = await signedIn();
    expect((await renew(first.cookie, { "x-forwarded-proto": "https" })).headers.get("set-cookie")).toMatch(
      /; Secure$/,
    );
  });

  test("a JWT that is altered or unsigned is refused", async () => {
    const { first, call } = await signedIn();
    const [header, payload, signature] = first.data.access_token.split(".");
    const encode = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
    const longer = encode({ ...JSON.parse(Buffer.from(payload, "base64url")), exp: 9e9 });
    for (const token of [
      `${header}.${longer}.${signature}`,
      `${encode({ alg: "none", typ: "at+jwt" })}.${payload}.`,
    ]) {
      expect((await call("GET /v1/me", { token })).code).toBe("invalid_credential");
    }
  });

  test("a refresh token is good only as the cookie, and nothing else is good as the cookie", async () => {
    const { first, call, renew, owner } = await signedIn();
    expect((await call("GET /v1/me", { token: first.cookie })).status).toBe(401);
    expect((await call("GET /v1/me", { cookie: first.cookie })).status).toBe(401);
    expect((await renew(owner.token)).status).toBe(401);
    expect((await renew(undefined)).code).toBe("missing_credential");
  });

  test("two tabs that refresh together both stay signed in", async () => {
    const { first, renew, me, clock } = await signedIn();
    const [one, two] = await Promise.all([renew(first.cookie), renew(first.cookie)]);
    expect(one.cookie).toBe(two.cookie);
    expect(one.cookie).not.toBe(first.cookie);
    expect([await me(one), await me(two)]).toEqual(["ok", "ok"]);
    clock.advance(10 * MINUTE);
    expect((await renew(two.cookie)).status).toBe(200);
  });

  test("a replaced token is forgiven for 60 seconds, and later ends the login", async () => {
    const { first, renew, me, clock, owner } = await signedIn();
    const second = await renew(first.cookie);
    clock.advance(MINUTE);
    expect((await renew(first.cookie)).cookie).toBe(second.cookie);
    clock.advance(1);
    expect((await renew(first.cookie)).code).toBe("credential_revoked");
    expect([await me(second), (await renew(second.cookie)).status]).toEqual(["credential_revoked", 401]);
    expect(await owner.api.audit.list({ type: "refresh.reused" }).all()).toHaveLength(1);
  });

  test("the cookie slides by 7 days, up to 90 in all", async () => {
    const { first, renew, clock } = await signedIn();
    let { cookie } = first;
    for (let day = 6; day < 90; day += 6) {
      clock.advance(6 * DAY);
      const answer = await renew(cookie);
      expect(answer.status).toBe(200);
      cookie = answer.cookie;
    }
    clock.advance(6 * DAY);
    expect((await renew(cookie)).code).toBe("credential_expired");
  });

  test("a cookie left unused for 7 days has expired", async () => {
    const { first, renew, clock } = await signedIn();
    clock.advance(7 * DAY);
    expect((await renew(first.cookie)).code).toBe("credential_expired");
  });

  test.each(["cookie", "JWT"])("after a logout by %s, the old cookie and JWT are both 401", async (way) => {
    const { first, renew, me, call } = await signedIn();
    const out = await call(
      "POST /v1/auth/logout",
      way === "cookie" ? { cookie: first.cookie } : { token: first.data.access_token },
    );
    expect([out.status, out.cookie]).toEqual([204, ""]);
    expect([await me(first), (await renew(first.cookie)).code]).toEqual([
      "credential_revoked",
      "credential_revoked",
    ]);
  });

  test("only an allowed origin gets CORS headers and may use the cookie", async () => {
    const { first, renew, call } = await signedIn({ cors: ["https://app.example.com"] });
    const foreign = await renew(first.cookie, { origin: "https://other.example.com" });
    expect([foreign.status, foreign.headers.get("access-control-allow-origin")]).toEqual([401, null]);

    const origin = "https://app.example.com";
    const allowed = await renew(first.cookie, { origin });
    expect([allowed.status, allowed.headers.get("access-control-allow-origin")]).toEqual([200, origin]);
    expect(allowed.headers.get("access-control-allow-credentials")).toBe("true");
    const preflight = await call("OPTIONS /v1/api-keys", {
      headers: { origin, "access-control-request-method": "PATCH" },
    });
    expect([preflight.status, preflight.headers.get("access-control-allow-methods")]).toEqual([
      204,
      expect.stringContaining("PATCH"),
    ]);
  });
}
