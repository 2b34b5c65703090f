// MCP's own client against the server and a mock, with no socket and no waiting.
import {
  Client,
  ClientCredentialsProvider,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import type { ApiKeyInput, Scope } from "keyward";
import { createMock } from "keyward/mock";
import { expect, onTestFinished, test } from "vitest";
import { createNotesServer } from "./mcp-server.js";

const RESOURCE = "https://notes.example.com/mcp";

async function connect(input: Partial<ApiKeyInput> & { scopes: Scope[] }) {
  const mock = await createMock({ now: "2030-01-01T00:00:00Z" });
  const handle = createNotesServer(mock, RESOURCE);
  const owner = () => mock.client({ token: mock.fixtures.acme.users.owner.token });
  const key = await owner().keys.create({ name: "agent", ...input });

  const client = new Client({ name: "agent", version: "1.0.0" });
  onTestFinished(() => client.close());
  await client.connect(
    new StreamableHTTPClientTransport(new URL(RESOURCE), {
      authProvider: new ClientCredentialsProvider({
        clientId: key.api_key_id,
        clientSecret: key.secret,
        expectedIssuer: mock.baseUrl,
      }),
      fetch: (url, init) =>
        (String(url).startsWith(mock.baseUrl) ? mock.fetch : handle)(new Request(url, init)),
    }),
  );
  const call = async (name: string, text: string, dataset_id = "dset_legal_001") =>
    (await client.callTool({ name, arguments: { dataset_id, text } })).content;
  return { mock, key, call, revoke: () => owner().keys.revoke(key.api_key_id) };
}

test("an agent carries on after its token expires", async () => {
  const { mock, key, call } = await connect({ scopes: ["objects:write", "search:query"] });
  expect(await call("add_note", "The lease ends in May")).toEqual([
    { type: "text", text: `Kept for ${key.api_key_id}.` },
  ]);
  mock.clock.advance(15 * 60_000);
  expect(await call("search", "lease")).toEqual([{ type: "text", text: "The lease ends in May" }]);
  expect(mock.requests.filter(({ operation }) => operation === "createOAuthToken")).toHaveLength(2);
});

test("it is held to its key's scopes and datasets", async () => {
  const { call } = await connect({
    scopes: ["search:query"],
    dataset_access_mode: "allow_list",
    dataset_ids: ["dset_legal_001"],
  });
  await expect(call("add_note", "Hello")).rejects.toThrow("insufficient_scope");
  await expect(call("search", "lease", "dset_legal_002")).rejects.toThrow("dataset_denied");
});

test("it stops when its credits are spent, until they return", async () => {
  const { mock, call } = await connect({ scopes: ["search:query"], credits: { limit: 9, refill: "day" } });
  await call("search", "lease");
  await expect(call("search", "lease")).rejects.toThrow("credits_exhausted");
  mock.clock.advance(24 * 3_600_000);
  expect(await call("search", "lease")).toEqual([]);
});

test("it stops when its key is revoked", async () => {
  const { call, revoke } = await connect({ scopes: ["search:query"] });
  await revoke();
  await expect(call("search", "lease")).rejects.toThrow("This credential was revoked");
});
