import { createMock } from "keyward/mock";
import { expect, test } from "vitest";
import { outcome } from "../support/world.js";
import { reach, TRANSPORTS } from "./support.js";

test.for(TRANSPORTS)("%s: each request is recorded with its outcome and credential", async (transport) => {
  const { mock, admin, send } = await reach(transport);
  const { api_key_id, secret } = mock.fixtures.acme.keys.search;
  await admin.keys.revoke(api_key_id);
  const { requests } = mock;
  await outcome(admin.as({ apiKey: secret }).datasets.list({ limit: 5 }).all());
  const missing = await send("GET /nowhere");

  const unset = { operation: null, credential_id: null, request_id: expect.any(String), dropped: null };
  expect(requests.slice(1)).toEqual([
    {
      ...unset,
      method: "GET",
      path: "/v1/datasets",
      operation: "listDatasets",
      status: 401,
      code: "credential_revoked",
      credential_id: api_key_id,
    },
    {
      ...unset,
      method: "GET",
      path: "/nowhere",
      status: 404,
      code: "not_found",
      request_id: missing.headers.get("x-request-id"),
    },
  ]);
});

test("no secret is recorded, wherever it was sent", async () => {
  const keys = {
    made: { scopes: ["datasets:read"] },
    pinned: { scopes: ["datasets:read"], secret: "pinned/secret+1" },
    longer: { scopes: ["datasets:read"], secret: "pinned/secret+1-and-more" },
  };
  const { mock, send } = await reach("in process", {
    seed: { tenants: { acme: { keys, users: { owner: {} } } } },
  });
  for (const { secret } of Object.values(mock.fixtures.acme.keys)) {
    await send(`GET /v1/api-keys/${secret}?key=${secret}`);
    await send(`GET /v1/api-keys/${encodeURIComponent(secret)}`);
  }
  for (const { path } of mock.requests) expect(path).toMatch(/^\/v1\/api-keys\/(ipto_\w{8}_)?\[redacted\]$/);
  expect(JSON.stringify(mock.requests)).not.toContain(mock.fixtures.acme.users.owner.token);
});

test("a pinned password that is also a word of a route does not hide the route", async () => {
  const seed = { tenants: { acme: { users: { owner: { password: "password" } } } } };
  const { mock, send } = await reach("in process", { seed });
  await send("POST /v1/me/password");
  expect(mock.requests[0].path).toBe("/v1/me/password");
});

test("it keeps the last 1,000", async () => {
  const mock = await createMock();
  for (let sent = 1; sent <= 1005; sent++) await mock.fetch(`${mock.baseUrl}/${sent}`);
  expect([mock.requests.length, mock.requests[0].path, mock.requests.at(-1).path]).toEqual([
    1000,
    "/6",
    "/1005",
  ]);
});
