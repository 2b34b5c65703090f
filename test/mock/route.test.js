import { createMock } from "keyward/mock";
import { describe, expect, test } from "vitest";
import { ownerOf, reach, TRANSPORTS } from "./support.js";

describe.for(TRANSPORTS)("%s", (transport) => {
  test("a route is guarded by scope and dataset, and its handler runs only for those who pass", async () => {
    const { mock, admin } = await reach(transport);
    const requirement = { scopes: ["search:query"], dataset: (request) => request.params.id };
    const served = [];
    mock.route("POST /v1/search/:id", requirement, async (request, principal, params) => {
      served.push([principal.credential_id, params.id, await request.text()]);
      return new Response("found", { status: 202, headers: { "x-hits": "3" } });
    });
    const { search, ingest } = mock.fixtures.acme.keys;
    const call = (credentials, id) =>
      admin.as(credentials).fetch(`/v1/search/${id}`, { method: "POST", body: "lease" });

    const answer = await call({ apiKey: search.secret }, "dset_legal_001");
    expect([answer.status, await answer.text(), answer.headers.get("x-hits")]).toEqual([202, "found", "3"]);
    expect(answer.headers.get("x-ratelimit-remaining")).toBe("999");
    await call({ apiKey: search.secret }, "dset_legal_002");
    await call({ apiKey: ingest.secret }, "dset_legal_001");
    await call({ apiKey: "unknown" }, "dset_legal_001");
    await call({}, "dset_legal_001");

    expect(served).toEqual([[search.api_key_id, "dset_legal_001", "lease"]]);
    expect(mock.requests.map(({ code }) => code)).toEqual([
      null,
      "dataset_denied",
      "insufficient_scope",
      "invalid_credential",
      "missing_credential",
    ]);
  });

  test("a handler that throws, or returns no Response, is a 500 that onError is told of", async () => {
    const errors = [];
    const { mock, send } = await reach(transport, { onError: (error) => errors.push(error.message) });
    mock.route("GET /throws", {}, () => Promise.reject(new Error("Broken.")));
    mock.route("GET /forgets", {}, () => ({ hits: [] }));
    expect([(await send("GET /throws")).status, (await send("GET /forgets")).status]).toEqual([500, 500]);
    expect(errors).toEqual(["Broken.", "The handler of GET /forgets must return a Response."]);
  });

  test("Response.error() breaks the connection", async () => {
    const { mock, send } = await reach(transport);
    mock.route("GET /broken", {}, () => Response.error());
    await expect(send("GET /broken")).rejects.toThrow(TypeError);
  });

  test("a streamed answer arrives before its end", async () => {
    const { mock, admin } = await reach(transport);
    let stream;
    const body = new ReadableStream({
      start(controller) {
        stream = controller;
        stream.enqueue(new TextEncoder().encode("first"));
      },
    });
    mock.route(
      "GET /v1/events",
      {},
      () => new Response(body, { headers: { "content-type": "text/event-stream" } }),
    );
    const reader = (await admin.fetch("/v1/events")).body.getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toBe("first");
    stream.close();
    expect((await reader.read()).done).toBe(true);
  });
});

test("an optional route has no principal for no credential, and refuses a bad one", async () => {
  const mock = await createMock();
  mock.route("GET /public", { optional: true }, (_, principal) => Response.json(principal));
  expect(await (await mock.client().fetch("/public")).json()).toBe(null);
  expect((await mock.client({ apiKey: "unknown" }).fetch("/public")).status).toBe(401);
});

test("a route outlasts a reset, and a later one replaces it", async () => {
  const mock = await createMock();
  const read = async () => (await ownerOf(mock).fetch("/v1/files/a/b")).text();
  mock.route("get /v1/files/*", {}, () => new Response("old"));
  mock.reset();
  expect(await read()).toBe("old");
  mock.route("GET /v1/files/*", {}, () => new Response("new"));
  expect(await read()).toBe("new");
});

test.for([
  ["/v1/search", {}, /a method and a path/],
  ["GET /v1/search?q", {}, /a method and a path/],
  ["GET /v1/me", {}, /Keyward's own getMe/],
  ["GET /v1/datasets/:id", {}, /Keyward's own getDataset/],
  ["GET /v1/search", { scopes: ["search:qery"] }, /search:query/],
  ["GET /v1/search", { scope: ["search:query"] }, /scopes/],
])("route(%j, %j) is refused", async ([pattern, requirement, message]) => {
  const mock = await createMock();
  expect(() => mock.route(pattern, requirement, () => new Response())).toThrow(message);
});
