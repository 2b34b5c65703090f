import assert from "node:assert/strict";
import { test } from "node:test";
import * as client2 from "@modelcontextprotocol/client";
import { ClientCredentialsProvider } from "@modelcontextprotocol/sdk/client/auth-extensions.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { WebStandardStreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import * as server2 from "@modelcontextprotocol/server";
import { createRemoteGuard, mcpGuard } from "keyward/guard";
import { listen } from "keyward/server";
import { startKeyward } from "./oauth-world.js";

const INFO = { name: "test", version: "1.0.0" };
const TOOLS = { search: { scopes: ["search:query"], cost: 5 }, write: { scopes: ["objects:write"] } };

/** Each tool notes who called it. */
function withTools(server, calls, authInfoOf) {
  for (const name of ["search", "write", "unlisted"]) {
    server.registerTool(name, {}, (context) => {
      calls.push({ name, principal: authInfoOf(context).extra.principal });
      return { content: [{ type: "text", text: "done" }] };
    });
  }
  return server;
}

const serve1 = (calls) => async (request, context) => {
  const transport = new WebStandardStreamableHTTPServerTransport();
  await withTools(new McpServer(INFO), calls, (extra) => extra.authInfo).connect(transport);
  return transport.handleRequest(request, context);
};
const serve2 = (calls) =>
  server2.createMcpHandler(() => withTools(new server2.McpServer(INFO), calls, ({ http }) => http.authInfo))
    .fetch;

const LINES = {
  "sdk 1": { mcp: { Client, ClientCredentialsProvider, StreamableHTTPClientTransport }, serve: serve1 },
  "client 2": { mcp: client2, serve: serve2 },
  "client 2 on the protocol of 2026-07-28": {
    mcp: client2,
    serve: serve2,
    options: { versionNegotiation: { mode: { pin: "2026-07-28" } } },
  },
};

const GUARDS = {
  "in process": async ({ backend }) => backend,
  "through a remote guard": async ({ issuer, makeKey }) =>
    createRemoteGuard({ baseUrl: issuer, apiKey: (await makeKey(["keys:verify"])).secret }),
};

for (const [line, { mcp, serve, options }] of Object.entries(LINES)) {
  for (const [where, guardOf] of Object.entries(GUARDS)) {
    test(`${line}, ${where}`, async (t) => {
      const keyward = await startKeyward(t, where === "in process" ? "" : "/auth");
      const { issuer, keys, makeKey, skipMinutes } = keyward;
      const calls = [];
      const { url, close } = await listen({ fetch: (request) => handle(request) }, { port: 0 });
      const resource = `${url}/mcp`;
      const handle = mcpGuard(await guardOf(keyward), { resource, issuer, tools: TOOLS }, serve(calls));

      const { api_key_id, secret } = await makeKey(["search:query"], { credits: { limit: 12 } });
      const authProvider = new mcp.ClientCredentialsProvider({
        clientId: api_key_id,
        clientSecret: secret,
        expectedIssuer: issuer,
      });
      const client = new mcp.Client(INFO, options);
      t.after(() => client.close().then(close));
      await client.connect(new mcp.StreamableHTTPClientTransport(new URL(resource), { authProvider }));
      const call = (name) => client.callTool({ name, arguments: {} });

      assert.equal((await client.listTools()).tools.length, 3);
      assert.equal((await call("search")).content[0].text, "done");
      const first = authProvider.tokens().access_token;
      assert.equal(
        (await keyward.backend.verify(first)).code,
        "invalid_credential",
        "The token is not bound.",
      );

      skipMinutes(16);
      await call("search");
      assert.notEqual(calls[1].principal.credential_id, calls[0].principal.credential_id);

      await assert.rejects(call("write"), /403/);
      await assert.rejects(call("unlisted"), /lets anyone call/);
      await assert.rejects(call("search"), /credits_exhausted/);
      await keys.update(api_key_id, { credits: { limit: 100 } });
      await call("search");

      await keys.revoke(api_key_id);
      await assert.rejects(call("search"), /revoked/);
      assert.deepEqual(
        calls.map(({ name, principal }) => [name, principal.chain[0]]),
        Array(3).fill(["search", api_key_id]),
      );
    });
  }
}
