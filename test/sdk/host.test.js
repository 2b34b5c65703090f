import { ConfigurationError } from "keyward";
import { describe, expect, test } from "vitest";
import { failure } from "../support/world.js";
import { KEY, lost, refusal, scripted, seeded, success } from "./support.js";

describe("client.fetch", () => {
  test("reaches a host's route with the credential and retries, and resolves for any status", async () => {
    const { mock, acme, statuses } = await seeded();
    mock.route("GET /v1/search", { scopes: ["search:query"] }, (request, principal) =>
      Response.json([new URL(request.url).search, principal.credential_id]),
    );
    mock.faults.add({ path: "/v1/search", status: 503 });
    const response = await mock.client({ apiKey: acme.keys.search.secret }).fetch("v1/search?q=a/../b");
    expect([await response.json(), statuses("GET /v1/search")]).toEqual([
      ["?q=a/../b", acme.keys.search.api_key_id],
      [503, 200],
    ]);
    const refused = await mock.client({ apiKey: acme.keys.ingest.secret }).fetch("/v1/search");
    expect([refused.status, (await refused.json()).code]).toEqual([403, "insufficient_scope"]);
  });

  test("keeps to the base path, and takes a full URL on the same origin", async () => {
    const { client, sent } = scripted([() => new Response(null, { status: 204 })], {
      baseUrl: "https://example.com/api",
    });
    await client.fetch("/v1/a");
    await client.fetch(new URL("https://example.com/b"));
    expect(sent.map(({ url }) => url)).toEqual(["https://example.com/api/v1/a", "https://example.com/b"]);
  });

  test.each([
    "https://other.example.com/",
    "//other.example.com",
    "\\\\other.example.com",
    "/\\other.example.com",
    "http://auth.example.com/",
    "https://auth.example.com@other.example.com/",
    "/v1/runs/../api-keys",
    "/v1/%2E%2e/a",
    "/v1/.\n./a",
    undefined,
  ])("refuses %j before anything is sent", async (path) => {
    const { client, sent } = scripted([() => success()]);
    expect(await failure(client.fetch(path))).toBeInstanceOf(ConfigurationError);
    expect(sent).toEqual([]);
  });

  test("refuses a second credential, a bad header and a GET with a body", async () => {
    const { client } = scripted([() => success()]);
    for (const init of [
      { headers: { Authorization: "Bearer other" } },
      { headers: { "x-note": `${KEY}\nx` } },
      { body: "a" },
    ]) {
      expect(await failure(client.fetch("/v1/a", init))).toMatchObject({
        name: "ConfigurationError",
        message: expect.not.stringContaining(KEY),
      });
    }
  });

  test("repeats a POST that has an idempotency key, but never a streamed body", async () => {
    const keyed = scripted([lost, () => success()]);
    await keyed.client.fetch("/v1/runs", { method: "post", body: "{}", idempotencyKey: "run-1" });
    expect(keyed.sent).toMatchObject(
      Array(2).fill({ method: "POST", body: "{}", headers: { "idempotency-key": "run-1" } }),
    );

    const streamed = scripted([() => refusal(429)]);
    expect(
      (await streamed.client.fetch("/v1/objects", { method: "PUT", body: new Blob(["a"]).stream() })).status,
    ).toBe(429);
    expect(streamed.sent).toHaveLength(1);
  });
});

describe("client.api", () => {
  test("sends openapi-fetch's requests the same way, with the SDK's options", async () => {
    const { mock, acme } = await seeded();
    mock.route("POST /v1/runs/:id", {}, async (request, _, { id }) =>
      Response.json({ id, ...(await request.json()) }),
    );
    mock.faults.add({ path: "/v1/runs/:id", drop: "response" });
    const api = mock.client({ apiKey: acme.keys.search.secret }).api();
    const { data } = await api.POST("/v1/runs/{id}", {
      params: { path: { id: "a/b" } },
      body: { n: 1 },
      idempotencyKey: "k",
    });
    expect(data).toEqual({ id: "a/b", n: 1 });
    expect((await api.GET("/v1/api-keys")).error.code).toBe("insufficient_scope");
  });

  test("refuses a parameter that would change the route, and types every failure", async () => {
    const { client, sent } = scripted([() => new Response("<html>")]);
    const api = client.api();
    for (const id of ["..", "", undefined])
      expect(await failure(api.DELETE("/v1/runs/{id}", { params: { path: { id } } }))).toBeInstanceOf(
        ConfigurationError,
      );
    for (const init of [
      { baseUrl: "https://other.example.com" },
      { headers: { "x-note": "a\nb" } },
      { body: 1n },
    ]) {
      expect(await failure(api.POST("/v1/runs", init))).toBeInstanceOf(ConfigurationError);
    }
    for (const reason of ["enough", new TypeError("enough")])
      expect(await failure(api.GET("/v1/runs", { signal: AbortSignal.abort(reason) }))).toBe(reason);
    expect(sent).toEqual([]);
    expect((await failure(api.GET("/v1/runs"))).code).toBe("unexpected_response");
  });
});
