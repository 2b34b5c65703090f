import { ConfigurationError } from "keyward";
import { createRemoteGuard, mcpGuard } from "keyward/guard";
import { createMock } from "keyward/mock";
import { createBackend } from "keyward/server";
import { expect, test } from "vitest";
import { METADATA, outcome, RESOURCE, search, setUp } from "./support.js";

const handler = () => new Response();

test("the RFC 9728 document needs no credential", async () => {
  const { handle, mock } = await setUp({ options: { resource: `${RESOURCE}\n`, scopes: ["runs:read"] } });
  expect(await (await handle(new Request(METADATA))).json()).toEqual({
    resource: RESOURCE,
    authorization_servers: [mock.baseUrl],
    bearer_methods_supported: ["header"],
    scopes_supported: ["runs:read", "search:query", "objects:write", "runs:write"],
  });
  expect(await outcome(handle(new Request(METADATA, { method: "POST" })))).toBe("405 method_not_allowed");
});

test("the issuer is the one given, or the backend's, and never comes from the request", async () => {
  async function issuerOf(guarding, options) {
    const handle = mcpGuard(guarding, { resource: RESOURCE, tools: {}, ...options }, handler);
    const request = new Request("http://localhost:1/.well-known/oauth-protected-resource/mcp");
    return (await (await handle(request)).json()).authorization_servers[0];
  }
  const issuer = "https://example.com/auth";
  const unnamed = await createBackend({ basePath: "/auth" });
  expect(await issuerOf(await createBackend({ publicUrl: issuer }))).toBe(issuer);
  expect(await issuerOf(createRemoteGuard({ baseUrl: `${issuer}/`, apiKey: "ipto_any" }))).toBe(issuer);
  expect(await issuerOf(unnamed, { issuer: "https://Example.com/auth/" })).toBe(issuer);
  expect(await issuerOf(unnamed, { resource: "http://localhost:3000/mcp" })).toBe(
    "http://localhost:3000/auth",
  );
  await expect(issuerOf(unnamed)).rejects.toThrow("Pass issuer, or give the backend publicUrl");
});

test("a server at the root of its host has its document there", async () => {
  const resource = "https://tools.example.com";
  const { handle, send, tokenFor } = await setUp({ options: { resource } });
  const document = await handle(new Request(`${resource}/.well-known/oauth-protected-resource`));
  expect((await document.json()).resource).toBe(resource);
  const headers = { authorization: `Bearer ${await tokenFor(`${resource}/`)}` };
  expect(await outcome(send(search(), { headers }))).toBe("200");
});

test.each([
  [{ resource: undefined }, "resource must be the server's URL"],
  [{ resource: "localhost:3000/mcp" }, "resource must be the server's URL"],
  [{ issuer: "auth.example.com" }, "issuer must be a URL"],
  [{ tenant: undefined }, "tenant must be a tenant's id"],
  [{ scope: ["runs:read"] }, 'did you mean "scopes"?'],
  [{ tools: undefined }, "tools must be an object"],
  [{ tools: ["ping"] }, "tools must be an object"],
  [{ tools: new Map() }, "tools must be an object"],
  [{ tools: { ping: false } }, 'The tool "ping" must be an object'],
  [{ tools: { ping: { scope: ["runs:read"] } } }, 'The tool "ping" has no "scope"'],
  [{ tools: { ping: { scopes: ["runs:raed"] } } }, 'did you mean "runs:read"?'],
  [{ tools: { ping: { cost: -1 } } }, /The tool "ping".*cost/],
  [{ tools: { ping: { dataset: undefined } } }, /The tool "ping".*dataset/],
])("the slip %o is refused at once", async (options, message) => {
  const mock = await createMock();
  const make = () => mcpGuard(mock, { resource: RESOURCE, tools: {}, ...options }, handler);
  expect(make).toThrow(ConfigurationError);
  expect(make).toThrow(message);
});

test("arguments after the request are passed on", async () => {
  const { handle, init, seen } = await setUp();
  await handle(new Request(RESOURCE, init(search())), "env", "context");
  expect(seen[0].rest).toEqual(["env", "context"]);
});
