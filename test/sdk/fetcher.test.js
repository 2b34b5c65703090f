import { ConfigurationError, ConnectionError, createClient } from "keyward";
import { describe, expect, test } from "vitest";
import { failure } from "../support/world.js";
import { KEY, lost, refusal, scripted, seeded, success } from "./support.js";

const TOOLS = "https://tools.example.com";
const ok = () => success();

async function service() {
  const world = await seeded({ rateLimits: false });
  world.mock.route("POST /v1/chat", {}, async (request) => new Response(await request.text()));
  const chat = (fetch) =>
    fetch(new Request(`${world.mock.baseUrl}/v1/chat`, { method: "POST", body: "hello" }));
  return { ...world, chat, key: world.acme.keys.search };
}

describe("a fetcher", () => {
  test("sends the client's credential as Bearer, in place of the other SDK's", async () => {
    const { client, sent } = scripted([ok]);
    const headers = { Authorization: "Bearer unused", "X-API-Key": "unused", accept: "text/plain" };
    await client.fetcher()(client.baseUrl, { headers });
    await client.as({}).fetcher()(new Request(client.baseUrl, { headers }));
    expect(sent.map((request) => request.headers)).toEqual([
      { authorization: `Bearer ${KEY}`, accept: "text/plain" },
      { accept: "text/plain" },
    ]);
  });

  test("retries only if it is told to", async () => {
    const { client, sent } = scripted([() => refusal(429)], { retries: 5 });
    expect([(await client.fetcher()("/a")).status, sent.length]).toEqual([429, 1]);
    expect([(await client.fetcher({ retries: 1 })("/a")).status, sent.length]).toEqual([429, 3]);
    for (const options of [{ retry: 1 }, { timeout: 0 }, { signal: null }])
      expect(() => client.fetcher(options)).toThrow(ConfigurationError);
  });

  test("fails on a broken connection as fetch does, since other SDKs retry by that", async () => {
    const error = await failure(scripted([lost]).client.fetcher()("/a"));
    expect([error.constructor, error.message, error.cause.constructor]).toEqual([
      TypeError,
      "fetch failed",
      ConnectionError,
    ]);
  });

  test("hands on JSON as it arrives", async () => {
    const headers = { "content-type": "application/json" };
    const { client } = scripted([() => new Response(new ReadableStream(), { headers })]);
    expect((await client.fetcher()("/a")).status).toBe(200);
  });

  test("sends a Request's body again after a rotation", async () => {
    const { owner, key, chat, statuses } = await service();
    let { secret } = key;
    const fetch = owner.as({ apiKey: () => secret }).fetcher();
    await chat(fetch);
    ({ secret } = await owner.keys.rotate(key.api_key_id, { grace_seconds: 0 }));
    expect([await (await chat(fetch)).text(), statuses("POST /v1/chat")]).toEqual(["hello", [200, 401, 200]]);
  });

  test("answers with a refusal to renew, which the other SDK then knows by its status", async () => {
    const { mock, owner, key, chat } = await service();
    const delegate = await mock
      .client({ apiKey: key.secret, retries: 0 })
      .sessions.delegate({ user_id: "u" });
    const { credential_id } = await delegate.auth.me();
    mock.clock.advance("1h");
    mock.faults.add({ operation: "renewSession", status: 429, retryAfter: 7 });
    const limited = await chat(delegate.fetcher());
    expect([limited.status, limited.headers.get("retry-after")]).toEqual([429, "7"]);
    await owner.sessions.revoke(credential_id);
    const ended = await chat(delegate.fetcher());
    expect([ended.status, (await ended.json()).code]).toEqual([401, "credential_revoked"]);
  });
});

describe("origins", () => {
  test("get the credential, also from as() and from a delegate", async () => {
    const session = () =>
      Response.json({ object: "session", id: "ses_1", token: "st_1", expires_at: "2031-01-01T00:00:00Z" });
    const { client, sent } = scripted([session], { origins: [TOOLS] });
    for (const each of [client, client.as({ token: "t" }), await client.sessions.delegate({ user_id: "u" })])
      await each.fetcher()(`${TOOLS}/mcp`);
    expect(sent.slice(1).map(({ headers }) => headers.authorization)).toEqual([
      `Bearer ${KEY}`,
      "Bearer t",
      "Bearer st_1",
    ]);
  });

  test.each([
    "http://tools.example.com",
    "https://tools.example.com:8443",
    "https://a.tools.example.com",
    "https://tools.example.com.example.net",
    "https://user@tools.example.com",
    `blob:${TOOLS}/1`,
  ])("are matched exactly, so %s is refused", async (url) => {
    const { client, sent } = scripted([ok], { origins: [TOOLS] });
    for (const fetch of [client.fetch, client.fetcher()])
      expect(await failure(fetch(url))).toBeInstanceOf(ConfigurationError);
    expect(sent).toEqual([]);
  });

  test.each([`${TOOLS}/`, " HTTPS://Tools.Example.com:443\n", "tools.example.com", new URL(TOOLS)])(
    "may be typed as %j",
    async (origin) => {
      expect((await scripted([ok], { origins: [origin] }).client.fetch(`${TOOLS}/a`)).status).toBe(200);
    },
  );

  test.each([
    [TOOLS, /must be a list/],
    [[`${TOOLS}/v1`], /origins\[0\] must have no path/],
    [[TOOLS, "https://*.example.com"], /origins\[1\] must/],
    [["*"], /must be a URL/],
    [[undefined], /must be a URL/],
    [["http://tools.example.com"], /allowInsecureHttp/],
  ])("%j is refused", (origins, message) => {
    expect(() => createClient({ baseUrl: "https://auth.example.com", origins })).toThrow(message);
  });

  test("may be redirected to from a host's route, without its cookie, but never from Keyward's own", async () => {
    const answer = ({ url }) => (url.startsWith(TOOLS) ? success() : Response.redirect(`${TOOLS}/a`, 307));
    const { client, sent } = scripted([answer], { origins: [TOOLS] });
    await client.fetch("/a", { headers: { cookie: "a=1" } });
    expect(sent[1].headers).toEqual({ "x-api-key": KEY });
    expect([(await failure(client.auth.me())).status, sent.length]).toEqual([307, 3]);
  });
});

test("getToken gives the current secret, renewed if that is due", async () => {
  const { mock, owner, key } = await service();
  const agent = owner.as({ apiKey: async () => key.secret });
  const delegate = await agent.sessions.delegate({ user_id: "u" });
  const first = await delegate.getToken();
  expect([await agent.getToken(), await delegate.getToken()]).toEqual([key.secret, first]);
  mock.clock.advance("14m30s");
  const next = await delegate.getToken();
  mock.clock.advance("10m");
  expect([(await mock.verify(first)).valid, (await mock.verify(next)).valid]).toEqual([false, true]);
  expect(await failure(owner.as({}).getToken())).toBeInstanceOf(ConfigurationError);
});

test("an option that is undefined is as if left out", async () => {
  const names =
    "origins timeout retries maxRetryWait onEvent allowInsecureHttp dangerouslyAllowBrowser token";
  const unset = (list) => Object.fromEntries(list.split(" ").map((name) => [name, undefined]));
  const { client, sent } = scripted([ok], unset(names));
  const options = unset("signal timeout retries idempotencyKey");
  await client.auth.me(options);
  await client.fetch("/a", { ...options, ...unset("method headers body redirect") });
  await client.fetch("/a", null);
  await client.api().GET("/a", { ...options, ...unset("fetch baseUrl") });
  await client.fetcher(unset("timeout retries"))("/a", undefined);
  expect(sent.map(({ method, headers }) => [method, Object.values(headers).join()])).toEqual(
    Array(5).fill(["GET", expect.stringContaining(KEY)]),
  );
});
