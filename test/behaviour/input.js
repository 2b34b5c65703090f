import { expect, test } from "vitest";
import { setUp } from "../support/world.js";

const good = { name: "a", scopes: ["runs:read"] };
const withBody = (changes) => ({ body: { ...good, ...changes } });

const BAD_BODIES = [
  ["broken JSON", { raw: '{"name":' }, 400, "body", /not valid JSON/],
  ["bytes that are not UTF-8", { raw: Buffer.from('{"name":"\xff"}', "latin1") }, 400, "body", /UTF-8/],
  ["an array", { body: [] }, 400, "body", /object/],
  ["null", { body: null }, 400, "body", /object/],
  ["no body", {}, 400, "name", /required/],
  ["a wrong type", withBody({ scopes: "runs:read" }), 400, "scopes", /array/],
  ["a wrong type in a list", withBody({ scopes: [1] }), 400, "scopes[0]", /string/],
  ["an unknown field", withBody({ expiresAt: "soon" }), 400, "expiresAt", /not a known field/],
  [
    "a field named __proto__",
    { raw: '{"name":"a","scopes":["runs:read"],"__proto__":{}}' },
    400,
    "__proto__",
    /not a known field/,
  ],
  [
    "an unknown scope",
    withBody({ scopes: ["dataset:read"] }),
    400,
    "scopes[0]",
    /did you mean "datasets:read"/,
  ],
  ["a blank name", withBody({ name: "  " }), 400, "name", /blank/],
  ["a long name", withBody({ name: "a".repeat(201) }), 400, "name", /200/],
  ["a NUL", withBody({ name: "a\0" }), 400, "name", /NUL/],
  ["too many scopes", withBody({ scopes: Array(101).fill("runs:read") }), 400, "scopes", /100/],
  ["too many datasets", withBody({ dataset_ids: Array(10_001).fill("d") }), 400, "dataset_ids", /10000/],
  ["31 February", withBody({ expires_at: "2031-02-31T00:00:00Z" }), 400, "expires_at", /impossible date/],
  ["a date alone", withBody({ expires_at: "2031-01-01" }), 400, "expires_at", /without a time/],
  ["no zone", withBody({ expires_at: "2031-01-01T00:00:00" }), 400, "expires_at", /no time zone/],
  ["a past expiry", withBody({ expires_at: "2030-01-01T00:00:00Z" }), 400, "expires_at", /past/],
  ["a body over 1 MiB", withBody({ name: "a".repeat(1024 * 1024) }), 413, "body", /1 MiB/],
  [
    "a form",
    { raw: "name=a", headers: { "content-type": "application/x-www-form-urlencoded" } },
    415,
    "Content-Type",
    /application\/json/,
  ],
  [
    "a long Idempotency-Key",
    { body: good, headers: { "idempotency-key": "k".repeat(256) } },
    400,
    "Idempotency-Key",
    /255/,
  ],
];

export function input() {
  test.each(BAD_BODIES)(
    "%s is refused by name, and changes nothing",
    async (_, request, status, field, reason) => {
      const { call, owner, count } = await setUp();
      const { body } = await call("POST /v1/api-keys", { token: owner.token, ...request });
      expect(body).toMatchObject({ status, message: expect.stringMatching(reason) });
      expect(body.details[0].field).toBe(field);
      expect([await count("keys"), await count("audit_events")]).toEqual([0, 2]);
    },
  );

  test("a bad query is refused by name", async () => {
    const { call, owner } = await setUp();
    for (const query of [
      "limit=0",
      "limit=1001",
      "limit=ten",
      "limit=1&limit=2",
      "cursor=nonsense",
      "status=gone",
      "page=2",
    ]) {
      const { body } = await call(`GET /v1/api-keys?${query}`, owner);
      expect([body.status, body.details[0].field]).toEqual([400, query.split("=")[0]]);
    }
  });

  test("a malformed header or path is refused, and a secret in the input is not repeated", async () => {
    const { call, owner } = await setUp();
    for (const authorization of [
      "Bearer",
      owner.token,
      `Basic ${owner.token}`,
      `Bearer ${owner.token} x`,
      `Bearer ${"a".repeat(5000)}`,
    ]) {
      expect((await call("GET /v1/me", { headers: { authorization } })).code).toBe("invalid_credential");
    }
    expect((await call("GET /v1/me", { headers: { authorization: `bearer  ${owner.token}` } })).status).toBe(
      200,
    );
    for (const id of ["%00", "%E0%A4%A", "__proto__"])
      expect((await call(`GET /v1/api-keys/${id}`, owner)).code).toBe("not_found");
    const echo = await call("POST /v1/api-keys", {
      token: owner.token,
      body: { name: "a", scopes: [owner.token] },
    });
    expect([echo.status, echo.text.includes(owner.token)]).toEqual([400, false]);
  });

  test("a body with a byte-order mark and a charset reads the same", async () => {
    const { call, owner } = await setUp();
    const headers = { "content-type": "Application/JSON; charset=utf-8" };
    expect(
      (await call("POST /v1/api-keys", { token: owner.token, raw: `\uFEFF${JSON.stringify(good)}`, headers }))
        .data,
    ).toMatchObject(good);
  });
}
