import { hashSecret } from "keyward/server";
import { expect, test } from "vitest";
import { DAY, failure, HOUR, limitedTo, MINUTE, outcome, setUp } from "../support/world.js";

export function keys() {
  test("a standard key's secret is shown once, and stored only as its hash", async () => {
    const { call, owner, stored } = await setUp();
    const scopes = ["search:query", "datasets:read"];
    const { status, data } = await call("POST /v1/api-keys", {
      token: owner.token,
      body: { name: "Search", scopes },
    });
    const { secret, ...key } = data;
    expect(status).toBe(201);
    expect(secret).toMatch(/^ipto_[0-9a-f]{8}_[0-9a-f]{48}$/);
    expect(secret.startsWith(key.key_prefix)).toBe(true);
    expect(key).toMatchObject({
      kind: "standard",
      scopes,
      status: "active",
      is_active: true,
      dataset_access_mode: "all_available",
      expires_at: null,
      last_used_at: null,
    });
    expect(await owner.api.keys.get(key.api_key_id)).toEqual(key);
    expect(await owner.api.keys.list().all()).toEqual([key]);
    expect(await stored()).toContain(hashSecret(secret));
    expect(await stored()).not.toContain(secret.slice(-48));
  });

  test("a key travels in either header, a token only as Bearer, and never both", async () => {
    const { call, makeKey, owner } = await setUp();
    const { secret, api_key_id } = await makeKey(["datasets:read"]);
    expect((await call("GET /v1/me", { apiKey: secret })).data).toMatchObject({
      kind: "api_key",
      credential_id: api_key_id,
      role: null,
    });
    expect((await call("GET /v1/me", { token: secret })).status).toBe(200);
    expect((await call("GET /v1/me", { apiKey: owner.token })).code).toBe("invalid_credential");
    expect((await call("GET /v1/me", { apiKey: secret, token: secret })).code).toBe("multiple_credentials");
  });

  test("a secret that is nearly right, or its hash, gets nowhere", async () => {
    const { call, makeKey } = await setUp();
    const { secret, key_prefix } = await makeKey(["datasets:read"]);
    for (const apiKey of [
      secret.slice(0, -1),
      `${secret}0`,
      secret.toUpperCase(),
      key_prefix,
      hashSecret(secret),
    ]) {
      expect((await call("GET /v1/me", { apiKey })).code).toBe("invalid_credential");
    }
  });

  test("/v1/keys is a flat shape of the same records", async () => {
    const { call, owner } = await setUp();
    const { token } = owner;
    const { status, body } = await call("POST /v1/keys", {
      token,
      body: { name: "svc", scopes: ["runs:read"] },
    });
    expect(status).toBe(200);
    expect(body).toEqual({
      id: expect.any(String),
      object: "api_key",
      name: "svc",
      secret: expect.stringMatching(/^sk_live_/),
      scopes: ["runs:read"],
      expires_at: null,
    });
    expect((await owner.api.keys.get(body.id)).kind).toBe("service");
    expect((await call(`DELETE /v1/keys/${body.id}`, { token })).body).toEqual({
      id: body.id,
      object: "api_key",
      revoked: true,
    });
    expect((await call("GET /v1/me", { token: body.secret })).code).toBe("credential_revoked");
    expect((await call("POST /v1/keys", { token, body: { name: "svc", scopes: ["admin:*"] } })).status).toBe(
      400,
    );
  });

  test("last_used_at follows the last authentication", async () => {
    const { owner, makeKey, clock } = await setUp();
    const key = await makeKey(["datasets:read"]);
    clock.advance(MINUTE + 250);
    await key.api.auth.me();
    expect((await owner.api.keys.get(key.api_key_id)).last_used_at).toBe("2030-01-01T00:01:00.250Z");
  });

  test("a key is expired from the instant of expires_at, and then cannot change", async () => {
    const { owner, makeKey, clock } = await setUp();
    const key = await makeKey(["datasets:read"], { expires_at: "2030-01-01T03:00:00+02:00" });
    expect(key.expires_at).toBe("2030-01-01T01:00:00Z");
    clock.advance(HOUR - 1);
    expect(await outcome(key.api.auth.me())).toBe("ok");
    clock.advance(1);
    expect(await outcome(key.api.auth.me())).toBe("401 credential_expired");
    expect(await outcome(owner.api.keys.update(key.api_key_id, { expires_at: null }))).toBe("409 conflict");
    expect(await owner.api.keys.list().all()).toEqual([]);
    expect(await owner.api.keys.list({ status: "expired" }).all()).toMatchObject([
      { status: "expired", is_active: false },
    ]);
  });

  test("revocation is immediate and final, and revoking again changes nothing", async () => {
    const { owner, makeKey, clock } = await setUp();
    const key = await makeKey(["datasets:read"]);
    const revoked = await owner.api.keys.revoke(key.api_key_id);
    expect(revoked).toMatchObject({ status: "revoked", revoked_at: "2030-01-01T00:00:00Z" });
    expect(await outcome(key.api.auth.me())).toBe("401 credential_revoked");
    clock.advance(HOUR);
    expect(await owner.api.keys.revoke(key.api_key_id)).toEqual(revoked);
    expect(await outcome(owner.api.keys.rotate(key.api_key_id))).toBe("409 conflict");
    expect(await owner.api.keys.list({ status: "revoked" }).all()).toEqual([revoked]);
  });

  test("a request that has arrived gets 401 if its key is revoked before it takes effect", async () => {
    const { owner, makeKey, call } = await setUp();
    const { apiKey, api_key_id } = await makeKey(["datasets:write"]);
    const { readable, writable } = new TransformStream();
    const writer = writable.getWriter();
    const answer = call("POST /v1/datasets", { apiKey, raw: readable });
    await writer.write(Buffer.from('{"name":'));
    await owner.api.keys.revoke(api_key_id);
    await writer.write(Buffer.from('"late"}'));
    await writer.close();
    expect((await answer).code).toBe("credential_revoked");
    expect(await owner.api.datasets.list().all()).toEqual([]);
  });

  test("a change applies at the key's next request", async () => {
    const { owner, makeKey, makeDataset } = await setUp();
    const [a, b] = [await makeDataset(), await makeDataset()];
    const key = await makeKey(["search:query"], limitedTo(a));
    expect((await failure(key.api.datasets.get(b))).message).toContain("datasets:read");
    await owner.api.keys.update(key.api_key_id, {
      name: "renamed",
      scopes: ["datasets:read"],
      dataset_ids: [b],
    });
    expect([await outcome(key.api.datasets.get(a)), await outcome(key.api.datasets.get(b))]).toEqual([
      "403 dataset_denied",
      "ok",
    ]);
  });

  test("no scopes is a 400, and an allow-list with no ids reaches no dataset", async () => {
    const { makeKey, makeDataset } = await setUp();
    const dataset = await makeDataset();
    expect((await failure(makeKey([]))).details).toMatchObject([{ field: "scopes" }]);
    const key = await makeKey(["datasets:read"], { dataset_access_mode: "allow_list" });
    expect(await key.api.datasets.list().all()).toEqual([]);
    expect(await outcome(key.api.datasets.get(dataset))).toBe("403 dataset_denied");
  });

  test("dataset_ids needs allow_list, and the wildcard cannot have one", async () => {
    const { makeKey, makeDataset } = await setUp();
    const dataset = await makeDataset();
    expect(await outcome(makeKey(["datasets:read"], { dataset_ids: [dataset] }))).toBe("400 invalid_request");
    expect(await outcome(makeKey(["admin:*"], limitedTo(dataset)))).toBe("400 invalid_request");
    expect(await outcome(makeKey(["datasets:read"], limitedTo("dset_none")))).toBe("404 not_found");
  });

  test("grants made at once are all kept, and a withdrawal takes only its own", async () => {
    const { owner, makeKey, makeDataset } = await setUp();
    const ids = await Promise.all([1, 2, 3, 4].map(() => makeDataset()));
    const { api_key_id } = await makeKey(["datasets:read"], limitedTo());
    await Promise.all([...ids, ids[0]].map((id) => owner.api.keys.grant(api_key_id, id)));
    const { dataset_ids } = await owner.api.keys.ungrant(api_key_id, ids[3]);
    expect(dataset_ids.toSorted()).toEqual(ids.slice(0, 3).sort());
    expect(await outcome(owner.api.keys.grant((await makeKey(["datasets:read"])).api_key_id, ids[0]))).toBe(
      "409 conflict",
    );
  });

  test("another tenant's key or dataset is the same as none", async () => {
    const { makeKey, makeDataset, signUp, owner } = await setUp();
    const stranger = await signUp();
    const { api_key_id } = await makeKey(["datasets:read"], limitedTo());
    const absent = await failure(stranger.api.keys.get("key_none"));
    for (const act of ["get", "revoke", "rotate"]) {
      expect(await failure(stranger.api.keys[act](api_key_id))).toMatchObject({
        status: 404,
        message: absent.message,
      });
    }
    expect(await stranger.api.keys.list({ status: "all" }).all()).toEqual([]);
    expect(await outcome(owner.api.keys.grant(api_key_id, await makeDataset("theirs", stranger)))).toBe(
      "404 not_found",
    );
  });

  test("the key policy binds new keys and new expiries", async () => {
    const world = await setUp();
    const { owner, makeKey } = world;
    await owner.api.tenant.update({
      name: "Strict",
      key_policy: { require_expiry: true, max_lifetime_days: 30 },
    });
    expect(await owner.api.tenant.get()).toMatchObject({
      name: "Strict",
      key_policy: { require_expiry: true, max_lifetime_days: 30 },
    });
    expect(await outcome(makeKey(["runs:read"]))).toBe("400 invalid_request");
    expect(await outcome(makeKey(["runs:read"], { expires_at: world.in(30 * DAY + 1) }))).toBe(
      "400 invalid_request",
    );
    const { api_key_id } = await makeKey(["runs:read"], { expires_at: world.in(30 * DAY) });
    expect(await outcome(owner.api.keys.update(api_key_id, { expires_at: null }))).toBe(
      "400 invalid_request",
    );
  });

  test("a host adds scopes and rebrands prefixes", async () => {
    const { makeKey, addMember, owner } = await setUp({
      scopes: { "reports:read": { role: "admin", readOnly: true, session: true } },
      prefixes: { standard: "acme_" },
    });
    const key = await makeKey(["reports:read"]);
    expect(key.secret).toMatch(/^acme_/);
    expect((await key.api.sessions.create({ user_id: "u" })).scopes).toEqual(["reports:read"]);
    expect(await outcome(makeKey(["reports:read"], {}, await addMember("editor")))).toBe(
      "403 escalation_denied",
    );
    expect(await owner.api.tenant.scopes().all()).toContainEqual({
      scope: "reports:read",
      role: "admin",
      read_only: true,
      session: true,
    });
  });
}
