import { inspect } from "node:util";
import * as sdk from "keyward";
import { describe, expect, test, vi } from "vitest";
import { failure } from "../support/world.js";
import { KEY, lost, NEW_KEY, refusal, scripted, seeded, success } from "./support.js";

const everything = (value) =>
  inspect(value, { depth: null, showHidden: true, getters: true }) + JSON.stringify(value);

describe("types", () => {
  test.each([
    [400, "ValidationError"],
    [401, "AuthenticationError"],
    [402, "CreditsError"],
    [403, "PermissionError"],
    [404, "NotFoundError"],
    [409, "ConflictError"],
    [413, "ValidationError"],
    [418, "ApiError"],
    [429, "RateLimitError"],
    [502, "ApiError"],
  ])("a proxy's %i page is a %s", async (status, name) => {
    const error = await failure(scripted([() => new Response("<h1>Oops</h1>", { status })]).client.auth.me());
    for (const type of [{ ...sdk }[name], sdk.ApiError, sdk.KeywardError]) expect(error).toBeInstanceOf(type);
    expect(error).toMatchObject({
      name,
      status,
      details: [],
      message: expect.stringMatching(/Try again|Check/),
    });
  });

  test("a refusal carries the server's code, details and request id", async () => {
    const { owner, mock } = await seeded();
    expect(await failure(owner.keys.create({ name: "a", scopes: ["dataset:read"] }))).toMatchObject({
      code: "invalid_request",
      details: [{ field: "scopes[0]" }],
      requestId: mock.requests[0].request_id,
    });
  });

  test.each([
    "<html>",
    "",
    "null",
    "[]",
    "7",
    '{"data":null}',
    '{"data":{"a"',
    '{"data":[],"next_cursor":7}',
  ])("a 200 of %j is no success", async (body) => {
    const { client } = scripted([() => new Response(body)]);
    for (const call of [
      client.auth.me(),
      client.keys.list(),
      client.keys.create(NEW_KEY),
      client.datasets.delete("dset_1"),
    ]) {
      expect(await failure(call)).toMatchObject({ name: "ApiError", code: "unexpected_response" });
    }
  });

  test("an error body of any shape gives a sound error", async () => {
    for (const body of [
      null,
      [],
      { code: 1, message: {} },
      { code: "c", message: "m", details: [null, 1, { field: {} }] },
      { details: "x" },
    ]) {
      const error = await failure(scripted([() => Response.json(body, { status: 400 })]).client.auth.me());
      expect(error).toMatchObject({ name: "ValidationError", code: expect.any(String), details: [] });
    }
  });

  test("a fetch that throws or returns anything at all gives a ConnectionError", async () => {
    for (const answer of [
      () => Promise.reject("text"),
      () => Promise.reject(null),
      () => undefined,
      () => ({}),
      () => Response.error(),
    ]) {
      expect(await failure(scripted([answer]).client.auth.me())).toBeInstanceOf(sdk.ConnectionError);
    }
  });

  test("a list whose cursor never moves ends in an error", async () => {
    const { client, sent } = scripted([() => Response.json({ data: [1], next_cursor: "same" })]);
    const list = client.keys.list();
    expect(sent).toEqual([]);
    expect([(await failure(list.all())).code, sent.length]).toEqual(["unexpected_response", 2]);
  });

  test("isKeywardError knows errors from another copy of the package", async () => {
    vi.resetModules();
    const error = new (await import("keyward")).TimeoutError("late");
    expect([error instanceof sdk.KeywardError, sdk.isKeywardError(error)]).toEqual([false, true]);
    expect([new Error("other"), null, "text"].map(sdk.isKeywardError)).toEqual([false, false, false]);
  });
});

describe("secrets", () => {
  const password = "my own passphrase";
  const echo = ({ headers, body }) => `${JSON.stringify(headers)} ${body}`;

  test.each([
    [
      "a server that echoes",
      (sent) =>
        Response.json(
          { code: echo(sent), message: echo(sent), details: [{ field: echo(sent), message: echo(sent) }] },
          { status: 500, headers: { "x-request-id": echo(sent) } },
        ),
    ],
    ["a proxy that echoes", (sent) => new Response(echo(sent), { status: 502 })],
    [
      "a fetch whose error holds the request",
      (sent) =>
        Promise.reject(Object.assign(new Error(echo(sent), { cause: new Error(echo(sent)) }), { sent })),
    ],
  ])("none shows in an error or event from %s", async (_, answer) => {
    const events = [];
    const { client } = scripted([answer], { onEvent: (event) => events.push(event) });
    const error = await failure(
      client.auth.changePassword({ current_password: password, new_password: `${password}!` }),
    );
    await client.fetch(`/v1/${KEY}?token=${password}`).catch(() => {});
    expect(events.length).toBeGreaterThan(5);
    expect(everything([error, events])).not.toMatch(new RegExp(`${KEY}|passphrase`));
  });

  test("a server's text cannot send escape codes or be endless", async () => {
    const error = await failure(
      scripted([
        () => Response.json({ code: "c", message: `\x1b[2J${"z".repeat(1e5)}` }, { status: 400 }),
      ]).client.auth.me(),
    );
    expect([error.message.includes("\x1b"), error.message.length]).toEqual([false, 2000]);
  });

  test("none shows in an inspected client", async () => {
    const { mock, login, acme } = await seeded();
    const agent = mock.client({ apiKey: acme.keys.search.secret });
    const clients = [
      agent,
      await agent.sessions.delegate({ user_id: "u" }),
      await mock.client().auth.signIn(login),
      agent.api(),
    ];
    expect(everything(clients)).not.toMatch(/[0-9a-f]{32}|eyJ/);
  });

  test("inspecting what was created hides the secret, and says how to read it", async () => {
    const { mock, owner, acme, login } = await seeded();
    const key = await owner.keys.create(NEW_KEY);
    const created = [
      [key, "secret"],
      [await owner.keys.rotate(key.api_key_id), "secret"],
      [await mock.admin.createPersonalKey(acme.users.bob.user_id, { name: "a" }), "secret"],
      [await owner.as({ apiKey: key.secret }).sessions.create({ user_id: "u" }), "token"],
      [await owner.robots.tokens.create(acme.robots.viewer.user_id), "token"],
      [await owner.invitations.create({ email: "new@example.com", role: "viewer" }), "token"],
      [await owner.auth.login(login), "session_token"],
    ];
    for (const [value, field] of created) {
      expect(value[field]).toMatch(/[0-9a-f]{32}/);
      expect(inspect({ value })).toContain(`read .${field}`);
      expect(inspect({ value })).not.toContain(value[field]);
      expect(JSON.parse(JSON.stringify(value))).toEqual({ ...value });
    }
  });
});

describe("events", () => {
  test("tell of each request, response, retry and renewal", async () => {
    const events = [];
    let count = 0;
    const answers = [lost, () => refusal(401, "credential_expired"), () => success()];
    await scripted(answers, {
      apiKey: () => `key${count++}`,
      onEvent: (event) => events.push(event),
    }).client.auth.me();
    expect(events).toMatchObject([
      { type: "renewal", reason: "first" },
      { type: "request", method: "GET", path: "/v1/me", attempt: 1 },
      { type: "retry", code: "connection", wait: expect.any(Number) },
      { type: "request", attempt: 2 },
      { type: "response", status: 401 },
      { type: "renewal", reason: "rejected" },
      { type: "request", attempt: 3 },
      { type: "response", status: 200 },
    ]);
  });

  test("an observer that fails does not fail the call", async () => {
    for (const onEvent of [lost, async () => lost()]) {
      expect(await scripted([() => success()], { onEvent }).client.auth.me()).toEqual({ kind: "api_key" });
    }
  });
});
