import { expect, test } from "vitest";
import { DAY, HOUR, MINUTE, outcome, setUp } from "../support/world.js";

export function rotation() {
  test("the new secret has the same id, and the old one ends with the grace", async () => {
    const { owner, makeKey, client, clock } = await setUp();
    const key = await makeKey(["runs:read"]);
    const rotated = await owner.api.keys.rotate(key.api_key_id);
    expect(rotated).toMatchObject({
      api_key_id: key.api_key_id,
      scopes: key.scopes,
      previous_secret_last_used_at: null,
    });
    clock.advance(DAY - 1000);
    expect((await key.api.auth.me()).expires_at).toBe("2030-01-02T00:00:00Z");
    expect((await owner.api.keys.get(key.api_key_id)).previous_secret_last_used_at).toBe(
      "2030-01-01T23:59:59Z",
    );
    clock.advance(1000);
    expect(await outcome(key.api.auth.me())).toBe("401 credential_expired");
    expect((await client({ apiKey: rotated.secret }).auth.me()).credential_id).toBe(key.api_key_id);
  });

  test("at most two secrets are live, and revoking ends both", async () => {
    const { owner, makeKey, call } = await setUp();
    const { api_key_id, secret } = await makeKey(["runs:read"]);
    const secrets = [
      secret,
      (await owner.api.keys.rotate(api_key_id)).secret,
      (await owner.api.keys.rotate(api_key_id)).secret,
    ];
    const statuses = () =>
      Promise.all(secrets.map(async (apiKey) => (await call("GET /v1/me", { apiKey })).status));
    expect(await statuses()).toEqual([401, 200, 200]);
    await owner.api.keys.revoke(api_key_id);
    expect(await statuses()).toEqual([401, 401, 401]);
  });

  test("the grace is from 0 to 30 days, and above 0 for a key that rotates itself", async () => {
    const { owner, makeKey } = await setUp();
    const key = await makeKey(["keys:write"]);
    const rotate = (by, grace_seconds) => outcome(by.api.keys.rotate(key.api_key_id, { grace_seconds }));
    expect([await rotate(owner, -1), await rotate(owner, 30 * 86_400 + 1), await rotate(key, 0)]).toEqual(
      Array(3).fill("400 invalid_request"),
    );
    expect([await rotate(owner, 0), await outcome(key.api.auth.me())]).toEqual([
      "ok",
      "401 credential_expired",
    ]);
  });

  test("a secret in its grace loses keys:write and admin, but may replay its own rotation", async () => {
    const { makeKey } = await setUp();
    const key = await makeKey(["admin:*"]);
    const rotate = (idempotencyKey) => key.api.keys.rotate(key.api_key_id, {}, { idempotencyKey });
    const { secret } = await rotate("first");
    expect((await rotate("first")).secret).toBe(secret);
    expect(await outcome(rotate("second"))).toBe("403 insufficient_scope");
    expect(await outcome(key.api.keys.list())).toBe("403 insufficient_scope");
    expect(await outcome(key.api.members.list())).toBe("403 insufficient_scope");
    expect(await outcome(key.api.datasets.list())).toBe("ok");
  });

  test("a session ends with the secret that minted it", async () => {
    const { owner, makeKey, client, clock } = await setUp();
    const key = await makeKey(["runs:read"]);
    const session = client({ token: (await key.api.sessions.create({ user_id: "u" })).token });
    await owner.api.keys.rotate(key.api_key_id, { grace_seconds: 60 });
    expect(await outcome(session.auth.me())).toBe("ok");
    clock.advance(MINUTE);
    expect(await outcome(session.auth.me())).toBe("401 credential_expired");
  });

  test("rotating does not extend a key's expiry", async () => {
    const world = await setUp();
    const key = await world.makeKey(["runs:read"], { expires_at: world.in(HOUR) });
    const { secret } = await world.owner.api.keys.rotate(key.api_key_id);
    world.clock.advance(HOUR);
    for (const apiKey of [key.secret, secret])
      expect((await world.call("GET /v1/me", { apiKey })).code).toBe("credential_expired");
  });
}
