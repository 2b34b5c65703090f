import { expect, test } from "vitest";
import { message, outcome, RESOURCE, search, setUp, toolCall } from "./support.js";

const MIB = 2 ** 20;
const ping = toolCall("ping");

test.each(
  Object.entries({
    nothing: "",
    "broken JSON": '{"jsonrpc":',
    "broken UTF-8": Uint8Array.of(0x22, 0xff, 0x22),
    null: "null",
    "an empty batch": [],
    "a batch in a batch": [[ping]],
    "a batch of 101": Array(101).fill(ping),
    "another version": { ...ping, jsonrpc: "1.0" },
    "no method or result": { jsonrpc: "2.0", id: 1 },
    "a method that is no string": { ...ping, method: ["tools/call"] },
    "a second method in another case": { ...message("ping"), Method: "tools/call" },
    "a call with no params": message("tools/call"),
    "a name that is no string": toolCall(["ping"]),
    "a second name in another case": message("tools/call", { name: "ping", NAME: "write" }),
    "arguments in a list": toolCall("ping", []),
    "arguments nested without end": JSON.stringify(toolCall("ping", { a: "X" })).replace(
      '"X"',
      "[".repeat(200_000) + "]".repeat(200_000),
    ),
  }),
)("%s is 400, and costs nothing", async (_, body) => {
  const { send, seen, spent } = await setUp();
  expect([await outcome(send(body)), seen, await spent()]).toEqual(["400 invalid_request", [], 0]);
});

test("a body must be JSON, and come by POST", async () => {
  const { send, seen } = await setUp();
  const asText = { headers: { "content-type": "text/plain" } };
  expect(await outcome(send(ping, asText))).toBe("415 unsupported_media_type");
  expect(await outcome(send(ping, { method: "PUT" }))).toBe("405 method_not_allowed");
  await send(toolCall("write"), { method: "DELETE" });
  expect(seen).toMatchObject([{ text: "", parsedBody: undefined }]);
});

test("a body may have 4 MiB, and an endless one is not read to its end", async () => {
  const { send, seen } = await setUp();
  expect(await outcome(send(JSON.stringify(ping).padEnd(4 * MIB)))).toBe("200");
  expect(await outcome(send(JSON.stringify(ping).padEnd(4 * MIB + 1)))).toBe("413 payload_too_large");
  const endless = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(MIB)) });
  expect(await outcome(send(endless))).toBe("413 payload_too_large");
  expect(seen).toHaveLength(1);
});

test("a key that is revoked during an upload does not pass", async () => {
  const { send, owner, key } = await setUp();
  const { readable, writable } = new TransformStream();
  const answer = send(readable);
  await owner.keys.revoke(key.api_key_id);
  await new Response(JSON.stringify(ping)).body.pipeTo(writable);
  expect(await outcome(answer)).toBe("401 credential_revoked");
});

test("the handler's request holds only what was judged, whichever parser reads it", async () => {
  const { send, seen } = await setUp();
  const twice =
    '\uFEFF{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"write","name":"ping"}}';
  await send(twice, {
    headers: { "content-type": "application/json; charset=utf-16", "mcp-session-id": "s1" },
  });
  const [{ text, parsedBody, request }] = seen;
  expect([text, parsedBody]).toEqual([JSON.stringify(ping), ping]);
  expect(["content-type", "mcp-session-id"].map((name) => request.headers.get(name))).toEqual([
    "application/json",
    "s1",
  ]);
});

test("headers that repeat the method and the tool must agree with the body", async () => {
  const { send } = await setUp();
  const sent = (body, headers) => outcome(send(body, { headers }));
  expect(await sent(ping, { "mcp-method": "tools/call", "mcp-name": "ping" })).toBe("200");
  const encoded = `=?base64?${Buffer.from("größe").toString("base64")}?=`;
  expect(await sent(toolCall("größe"), { "mcp-name": encoded })).toBe("200");
  expect(await sent(ping, { "mcp-name": "write" })).toBe("400 invalid_request");
  expect(await sent(message("ping"), { "mcp-method": "tools/call" })).toBe("400 invalid_request");
});

test("a body that the host has read is 500, and onError is told why", async () => {
  const { handle, init, errors, seen } = await setUp();
  const request = new Request(RESOURCE, init(search()));
  await request.json();
  expect([await outcome(handle(request)), seen]).toEqual(["500 internal", []]);
  expect(errors[0].message).toContain("read before it reached Keyward");
});
