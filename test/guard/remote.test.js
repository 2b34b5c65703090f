import { inspect } from "node:util";
import express from "express";
import { Hono } from "hono";
import { createRemoteGuard, honoGuard } from "keyward/server";
import { expect, onTestFinished, test, vi } from "vitest";
import { setUp } from "../support/world.js";
import { ORIGIN, remoteGuardOf, serveExpress } from "./hosts.js";

/** Sends a good key through a remote guard, and expects a 503 that the host is told the reason for. */
async function expectClosed(world, options, requirement = {}) {
  const [onError, handler] = [vi.fn(), vi.fn()];
  const remote = await remoteGuardOf(world, { onError, retries: 0, ...options });
  const { secret } = await world.makeKey(["admin:*"]);
  const response = await remote.guard(
    requirement,
    handler,
  )(new Request(ORIGIN, { headers: { "x-api-key": secret } }));
  expect([response.status, (await response.json()).code]).toEqual([503, "unavailable"]);
  expect(handler).not.toHaveBeenCalled();
  expect(onError).toHaveBeenCalledOnce();
  const [reason] = onError.mock.calls[0];
  expect(inspect(reason, { depth: 10 })).not.toContain(secret);
  return reason;
}

const answering = (data) => async () => Response.json({ data });

test.each([
  ["the connection fails", () => Promise.reject(new TypeError("fetch failed"))],
  ["a proxy answers 502", async () => new Response("<h1>Bad gateway</h1>", { status: 502 })],
  ["a proxy answers 200 with a page", async () => new Response("<h1>Welcome</h1>")],
  ["an error repeats the request", async (_url, { body }) => new Response(body, { status: 400 })],
  ["the verdict is null", answering(null)],
  ["the verdict is empty", answering({})],
  ["the verdict is valid in name only", answering({ valid: "true", principal: { tenant_id: "t" } })],
  ["the verdict has no principal", answering({ valid: true })],
  ["a refusal claims the status 200", answering({ valid: false, status: 200, message: "" })],
])("fails closed when %s", async (_, fetch) => {
  await expectClosed(await setUp(), { fetch }, { optional: true });
});

test.each([
  [
    "throws",
    () => {
      throw new Error("The log is full.");
    },
  ],
  ["rejects", () => Promise.reject(new Error("The log is full."))],
])("still answers 503 when onError %s", async (_, onError) => {
  const remote = await remoteGuardOf(await setUp(), { onError, fetch: answering(null) });
  const request = new Request(ORIGIN, { headers: { "x-api-key": "ipto_any" } });
  expect((await remote.guard({}, () => new Response())(request)).status).toBe(503);
});

test("an onError that is no function is refused at once", () => {
  expect(() => createRemoteGuard({ baseUrl: ORIGIN, apiKey: "ipto_any", onError: "log" })).toThrow(
    "onError must be a function",
  );
});

test("fails closed when the server never answers", async () => {
  const app = express().get("/", (req, res) => res.send(`http://${req.headers.host}`));
  const baseUrl = await (await (await serveExpress(app.use(() => {})))("/")).text();
  const reason = await expectClosed(await setUp(), { baseUrl, fetch: undefined, timeout: 50 });
  expect(reason.name).toBe("TimeoutError");
});

test("blames itself, not the caller, for its own revoked or weak key and for an unknown scope", async () => {
  const world = await setUp();
  const revoked = await world.makeKey(["keys:verify"]);
  await world.owner.api.keys.revoke(revoked.api_key_id);
  const weak = await world.makeKey(["runs:read"]);
  expect((await expectClosed(world, { apiKey: revoked.secret })).code).toBe("credential_revoked");
  expect((await expectClosed(world, { apiKey: weak.secret })).code).toBe("insufficient_scope");
  expect((await expectClosed(world, {}, { scopes: ["run:read"] })).message).toContain('mean "runs:read"');
});

test("works as middleware over real HTTP, without spending its own key's budget", async () => {
  const world = await setUp({ transport: "HTTP", defaultTier: "free" });
  const remote = await remoteGuardOf(world, { fetch: undefined, timeout: 60_000 });
  const app = new Hono().get("/", honoGuard(remote, {}), (c) => c.text(c.var.principal.role));
  for (let call = 0; call < 12; call++) {
    const response = await app.request("/", { headers: { authorization: `Bearer ${world.owner.token}` } });
    expect(await response.text()).toBe("owner");
  }
});

test("needs a credential of its own from the start", () => {
  vi.stubEnv("KEYWARD_API_KEY", "").stubEnv("KEYWARD_TOKEN", "");
  onTestFinished(vi.unstubAllEnvs);
  expect(() => createRemoteGuard({ baseUrl: ORIGIN, apiKey: undefined })).toThrow("keys:verify");
  vi.stubEnv("KEYWARD_API_KEY", "a_key");
  expect(createRemoteGuard({ baseUrl: ORIGIN }).guard).toBeTypeOf("function");
});
