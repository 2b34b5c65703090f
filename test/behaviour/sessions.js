import { expect, test } from "vitest";
import { limitedTo, MINUTE, outcome, setUp } from "../support/world.js";

export function sessions() {
  test("a session gets its key's read-only scopes, for 15 minutes", async () => {
    const { makeKey, call, client, clock } = await setUp();
    const { apiKey } = await makeKey(["runs:write", "runs:read", "usage:read", "keys:write"]);
    const { status, body } = await call("POST /v1/sessions", { apiKey, body: { user_id: "customer-42" } });
    expect([status, body]).toEqual([
      200,
      {
        object: "session",
        id: expect.stringMatching(/^ses_/),
        token: expect.stringMatching(/^st_/),
        expires_at: "2030-01-01T00:15:00Z",
        scopes: ["runs:read"],
      },
    ]);
    const { auth } = client({ token: body.token });
    clock.advance(15 * MINUTE - 1);
    expect(await auth.me()).toMatchObject({
      kind: "session",
      end_user_id: "customer-42",
      user_id: null,
      role: null,
      email: null,
    });
    clock.advance(1);
    expect(await outcome(auth.me())).toBe("401 credential_expired");
  });

  test("it never outlasts its key, or holds more", async () => {
    const world = await setUp();
    const key = await world.makeKey(["runs:read", "keys:write"], { expires_at: world.in(MINUTE) });
    const mint = (scopes) => key.api.sessions.create({ user_id: "u", scopes });
    expect((await mint()).expires_at).toBe(key.expires_at);
    expect(await outcome(mint(["runs:write"]))).toBe("403 escalation_denied");
    expect(await outcome(mint(["keys:write"]))).toBe("400 invalid_request");
  });

  test("a session from a key limited to A is refused B, and follows the key as it changes", async () => {
    const { makeKey, makeDataset, client, owner } = await setUp();
    const [a, b] = [await makeDataset(), await makeDataset()];
    const { api, api_key_id } = await makeKey(["datasets:read"], limitedTo(a));
    const { datasets } = client({ token: (await api.sessions.create({ user_id: "u" })).token });
    expect([await outcome(datasets.get(a)), await outcome(datasets.get(b))]).toEqual([
      "ok",
      "403 dataset_denied",
    ]);
    await owner.api.keys.grant(api_key_id, b);
    expect(await outcome(datasets.get(b))).toBe("ok");
    await owner.api.keys.update(api_key_id, { scopes: ["runs:read"] });
    expect(await outcome(datasets.get(a))).toBe("403 insufficient_scope");
    await owner.api.keys.revoke(api_key_id);
    expect(await outcome(datasets.get(a))).toBe("401 credential_revoked");
  });

  test("a login, a robot and a session that is not delegable mint none", async () => {
    const { makeKey, makeRobot, owner } = await setUp();
    const session = await (await makeKey(["runs:read"])).api.sessions.delegate({ user_id: "u" });
    for (const api of [owner.api, (await makeRobot()).api, session]) {
      expect(await outcome(api.sessions.create({ user_id: "u" }))).toBe("403 wrong_credential_kind");
    }
  });
}
