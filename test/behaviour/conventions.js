import { expect, test } from "vitest";
import { spec } from "../support/spec.js";
import { setUp } from "../support/world.js";

export function conventions() {
  test("health and the spec need no credential", async () => {
    const { call } = await setUp();
    const health = await call("GET /health");
    expect(health.body).toEqual({
      data: { status: "ok" },
      request_id: health.headers.get("x-request-id"),
      timestamp: "2030-01-01T00:00:00Z",
    });
    expect((await call("GET /livez")).data).toEqual({ status: "ok" });
    expect((await call("GET /openapi.json")).body).toEqual(spec);
  });

  test("a 401 has the error's shape and both challenges", async () => {
    const { call } = await setUp();
    const { body, headers } = await call("GET /v1/me");
    expect(body).toEqual({
      status: 401,
      error: "unauthorized",
      code: "missing_credential",
      message: expect.any(String),
      request_id: headers.get("x-request-id"),
    });
    expect(headers.get("www-authenticate")).toBe('Bearer realm="keyward", ApiKey header=X-API-Key');
    expect((await call("GET /v1/me", { token: "unknown" })).headers.get("www-authenticate")).toContain(
      'error="invalid_token"',
    );
  });

  test("an unknown route is a 404, and a wrong method a 405 with Allow", async () => {
    const { call } = await setUp();
    expect((await call("GET /v1/nothing")).code).toBe("not_found");
    const { code, headers } = await call("PUT /v1/api-keys");
    expect([code, headers.get("allow")]).toEqual(["method_not_allowed", "GET, POST"]);
  });

  test("checks run in their order", async () => {
    const { call, makeKey, owner } = await setUp({ defaultTier: "free" });
    const [spent, weak, revoked] = [
      await makeKey(["runs:read"]),
      await makeKey(["runs:read"]),
      await makeKey(["runs:read"]),
    ];
    await owner.api.keys.revoke(revoked.api_key_id);
    for (let count = 0; count < 10; count++) await spent.api.auth.me();
    const patch = async (who, body, id = "key_none") =>
      (await call(`PATCH /v1/api-keys/${id}`, { ...who, body })).status;
    const [bad, good] = [{ name: 1 }, { name: "a" }];
    expect([
      await patch({ apiKey: "unknown", token: "unknown" }, bad),
      await patch(revoked, bad),
      await patch(spent, bad),
      await patch(weak, bad),
      await patch(owner, bad),
      await patch(owner, good),
      await patch(owner, good, revoked.api_key_id),
    ]).toEqual([400, 401, 429, 403, 400, 404, 409]);
  });

  test("a cursor neither repeats nor skips an item when others come and go", async () => {
    const { owner, makeDataset } = await setUp();
    const { datasets } = owner.api;
    const ids = [];
    for (const name of "abcde") ids.push(await makeDataset(name));
    const first = await datasets.list({ limit: 2 });
    for (const id of ids.slice(0, 3)) await datasets.delete(id);
    await makeDataset("f");
    const rest = await datasets.list({ limit: 2, cursor: first.next_cursor }).all();
    expect([...first.data, ...rest].map(({ name }) => name).join("")).toBe("abdef");
  });

  test("a page has 100 items by default", async () => {
    const { owner, makeDataset } = await setUp();
    await Promise.all(Array.from({ length: 101 }, () => makeDataset()));
    const page = await owner.api.datasets.list();
    expect([page.data.length, typeof page.next_cursor]).toEqual([100, "string"]);
    expect(await owner.api.datasets.list({ limit: 101 })).toMatchObject({
      data: { length: 101 },
      next_cursor: null,
    });
  });
}
