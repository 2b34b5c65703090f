import { ConfigurationError } from "keyward";
import { describe, expect, test } from "vitest";
import { limitedTo, MINUTE, START, setUp } from "../support/world.js";
import { ORIGIN } from "./hosts.js";

const requestBy = ({ secret }, init = {}) =>
  new Request(ORIGIN, { ...init, headers: { "x-api-key": secret } });

describe("verify", () => {
  test("gives the principal and what is left of the budget", async () => {
    const { backend, makeKey } = await setUp();
    const key = await makeKey(["runs:read"]);
    expect(await backend.verify(key.secret, { scopes: ["runs:read"] })).toEqual({
      valid: true,
      principal: expect.objectContaining({ credential_id: key.api_key_id }),
      rate_limit: { limit: 1000, remaining: 999, reset: (START + MINUTE) / 1000 },
    });
  });

  test("gives a refusal as a result, with all that an answer needs", async () => {
    const { backend, makeKey } = await setUp({ tiers: { enterprise: 1 } });
    const { secret } = await makeKey(["runs:read"]);
    expect(await backend.verify(secret, { scopes: ["runs:write"] })).toEqual({
      valid: false,
      status: 403,
      code: "insufficient_scope",
      message: expect.stringContaining("runs:write"),
      required_scopes: ["runs:write"],
      rate_limit: expect.objectContaining({ remaining: 0 }),
    });
    expect(await backend.verify(secret)).toMatchObject({ status: 429, rate_limit: { retry_after: 60 } });
    for (const nothing of [undefined, null, "", 7])
      expect(await backend.verify(nothing)).toMatchObject({ status: 401, code: "missing_credential" });
  });

  test("takes an access token, but neither its refresh token nor another spelling of it", async () => {
    const { backend, call, owner } = await setUp();
    const { data, cookie } = await call("POST /v1/auth/token", {
      body: { email: owner.email, password: owner.password },
    });
    const token = data.access_token;
    const respelt = token.slice(0, -1) + String.fromCharCode(token.charCodeAt(token.length - 1) + 1);
    expect((await backend.verify(token)).principal.kind).toBe("login");
    expect((await backend.verify(cookie)).code).toBe("invalid_credential");
    expect((await backend.verify(respelt)).code).toBe("invalid_credential");
  });

  test("hands out a principal that can be changed without changing the key", async () => {
    const { backend, makeKey, makeDataset } = await setUp();
    const dataset = await makeDataset();
    const { secret } = await makeKey(["runs:read"], limitedTo());
    const { principal } = await backend.verify(secret);
    principal.scopes.push("admin:*");
    principal.dataset_ids.push(dataset);
    expect((await backend.verify(secret)).principal).toMatchObject({
      scopes: ["runs:read"],
      dataset_ids: [],
    });
  });

  test("charges its cost, 1 by default, and refuses a bad one", async () => {
    const { backend, makeKey } = await setUp();
    const { secret } = await makeKey(["runs:read"], { credits: { limit: 5 } });
    for (const cost of [1.5, -1, 1e13, Number.NaN, "2", null])
      expect(await backend.verify(secret, { cost })).toMatchObject({ valid: false, status: 400 });
    expect((await backend.verify(secret)).credits).toEqual({ remaining: 4, resets_at: null });
    expect((await backend.verify(secret, { cost: 3 })).credits.remaining).toBe(1);
    expect(await backend.verify(secret, { cost: 2 })).toMatchObject({
      status: 402,
      credits: { remaining: 1 },
    });
    await expect(backend.verify(secret, { cost: () => 1 })).rejects.toThrow(ConfigurationError);
  });

  test("rejects a requirement that it cannot apply", async () => {
    const { backend, owner } = await setUp();
    await expect(backend.verify(owner.token, { scopes: ["run:read"] })).rejects.toThrow('mean "runs:read"');
    await expect(backend.verify(owner.token, { dataset: () => "id" })).rejects.toThrow(ConfigurationError);
  });
});

describe("guard", () => {
  test("lets both the dataset function and the handler read the body", async () => {
    const { backend, makeKey, makeDataset } = await setUp();
    const dataset = await makeDataset();
    const key = await makeKey(["objects:write"], limitedTo(dataset));
    const route = backend.guard(
      { dataset: async (request) => (await request.json()).dataset },
      async (request) => Response.json(await request.json()),
    );
    const post = (body) => route(requestBy(key, { method: "POST", body }));
    expect(await (await post(JSON.stringify({ dataset }))).json()).toEqual({ dataset });
    expect((await post("{")).status).toBe(400);
    expect((await post(JSON.stringify({ dataset: [dataset] }))).status).toBe(400);
  });

  test("refuses a key that is revoked while the body that names its dataset arrives", async () => {
    const { backend, makeKey, makeDataset, owner } = await setUp();
    const [key, dataset] = [await makeKey(["objects:write"]), await makeDataset()];
    const route = backend.guard({ dataset: (request) => request.text() }, () => new Response());
    const { readable, writable } = new TransformStream();
    const answer = route(requestBy(key, { method: "POST", body: readable, duplex: "half" }));
    await owner.api.keys.revoke(key.api_key_id);
    await new Blob([dataset]).stream().pipeTo(writable);
    expect((await answer).status).toBe(401);
  });

  test("passes on further arguments, and the handler's errors", async () => {
    const { backend, makeKey } = await setUp();
    const route = backend.guard({}, (_request, _principal, context) => Promise.reject(context.error));
    const error = new Error("the host's own");
    await expect(route(requestBy(await makeKey(["runs:read"])), { error })).rejects.toBe(error);
  });

  test("gives the requirement's functions the same further arguments", async () => {
    const { backend, makeKey, makeDataset } = await setUp();
    const id = await makeDataset();
    const key = await makeKey(["runs:read"], { ...limitedTo(id), credits: { limit: 5 } });
    const route = backend.guard(
      { dataset: async (_, { params }) => (await params).id, cost: (_, _context, price) => price },
      () => new Response(),
    );
    const call = (params) => route(requestBy(key), { params: Promise.resolve(params) }, 2);
    expect((await call({ id })).headers.get("x-credits-remaining")).toBe("3");
    expect((await call({ id: "other" })).status).toBe(403);
  });

  test("blames the host for a body that it had read, and only if a function needs it", async () => {
    const heard = [];
    const { backend, makeKey } = await setUp({
      onError: (error, context) => heard.push([error.message, context]),
    });
    const request = requestBy(await makeKey(["runs:read"]), { method: "POST", body: "1" });
    await request.text();
    const costing = (cost) => backend.guard({ cost }, () => new Response())(request);
    expect((await costing(({ url }) => url.length)).status).toBe(200);
    const { status, headers } = await costing((copy) => copy.json());
    expect(status).toBe(500);
    expect(heard).toEqual([
      [expect.stringContaining("body was read"), { request_id: headers.get("x-request-id") }],
    ]);
  });

  test("adds its headers to an immutable answer, and keeps those that the handler set", async () => {
    const { backend, makeKey } = await setUp();
    const key = await makeKey(["runs:read"]);
    const redirect = await backend.guard({}, () => Response.redirect(`${ORIGIN}/next`))(requestBy(key));
    expect([redirect.status, redirect.headers.get("x-ratelimit-limit")]).toEqual([302, "1000"]);
    const own = await backend.guard(
      {},
      () => new Response("", { headers: { "x-request-id": "mine" } }),
    )(requestBy(key));
    expect(own.headers.get("x-request-id")).toBe("mine");
  });

  test("feeds the review and the audit log", async () => {
    const { backend, makeKey, owner } = await setUp();
    const key = await makeKey(["search:query", "runs:read"]);
    const needing = (scope) => backend.guard({ scopes: [scope] }, () => new Response())(requestBy(key));
    await needing("search:query");
    const refused = await needing("runs:write");
    expect((await owner.api.keys.review()).data[0].suggested_scopes).toEqual(["search:query"]);
    expect((await owner.api.audit.list({ type: "access.denied" })).data).toMatchObject([
      { actor_id: key.api_key_id, request_id: refused.headers.get("x-request-id") },
    ]);
  });
});
