import { inspect } from "node:util";
import { ConfigurationError, createClient } from "keyward";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { failure } from "../support/world.js";
import { KEY, NEW_KEY, scripted, success } from "./support.js";

const baseUrl = "https://auth.example.com";

function environment(API_URL, API_KEY, TOKEN) {
  for (const [name, value] of Object.entries({ API_URL, API_KEY, TOKEN }))
    vi.stubEnv(`KEYWARD_${name}`, value);
}

function refusalOf(options) {
  try {
    createClient(options);
  } catch (error) {
    expect(error).toBeInstanceOf(ConfigurationError);
    return error;
  }
  throw new Error("The options were accepted.");
}

async function headersSent(options, pick = (client) => client) {
  const { client, sent } = scripted([() => success()], { apiKey: undefined, ...options });
  await pick(client).auth.me();
  return sent[0].headers;
}

beforeEach(() => environment());
afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

describe("the environment", () => {
  test("fills what is not passed, and blank variables count as unset", async () => {
    environment(" localhost:9000/v1/\r\n", `${KEY}\n`, " ");
    expect(createClient().baseUrl).toBe("http://localhost:9000");
    expect(await headersSent()).toEqual({ "x-api-key": KEY });
  });

  test("is shut out by a passed credential, and by as()", async () => {
    environment(baseUrl, KEY, "from-the-environment");
    expect(await headersSent({ token: "passed" })).toEqual({ authorization: "Bearer passed" });
    expect(await headersSent({ token: "passed" }, (client) => client.as({}))).toEqual({});
    expect(refusalOf({}).message).toContain("both set");
  });
});

describe("a credential", () => {
  test("is trimmed", async () => {
    expect(await headersSent({ apiKey: `\uFEFF\t${KEY} \r\n` })).toEqual({ "x-api-key": KEY });
  });

  test.each([
    [`"${KEY}"`, /quotes/],
    [`‘${KEY}’`, /quotes/],
    [`${KEY}\nsecond-line`, /newline/],
    [`Bearer ${KEY}`, /Bearer/],
    [`${KEY}\u200B`, /invisible/],
    ["  ", /empty/],
    [{ secret: KEY }, /string/],
  ])("that is %j is refused by its cause, and not shown", (apiKey, cause) => {
    const error = refusalOf({ baseUrl, apiKey });
    expect(error.message).toMatch(cause);
    expect(inspect(error)).not.toContain(KEY);
  });

  test("cannot be both kinds, or be lost to a slip", () => {
    expect(refusalOf({ baseUrl, apiKey: KEY, token: KEY }).message).toContain("not both");
    expect(refusalOf({ baseUrl, api_key: KEY }).message).toContain('"api_key"');
    const client = createClient({ baseUrl });
    for (const slip of [{ apiKey: undefined }, { key: KEY }, KEY, undefined])
      expect(() => client.as(slip)).toThrow(ConfigurationError);
  });

  test("that is a key needs leave to be in a page", () => {
    vi.stubGlobal("window", {});
    vi.stubGlobal("document", {});
    expect(refusalOf({ baseUrl, apiKey: KEY }).message).toContain("dangerouslyAllowBrowser");
    expect(() => createClient({ baseUrl, token: "st_1" }).as({ apiKey: KEY })).toThrow(ConfigurationError);
    expect(createClient({ baseUrl, apiKey: KEY, dangerouslyAllowBrowser: true }).baseUrl).toBe(baseUrl);
  });
});

describe("baseUrl", () => {
  test.each([
    ["https://auth.example.com/", baseUrl],
    ["HTTPS://Auth.Example.com:443/v1", baseUrl],
    ['"https://auth.example.com"', baseUrl],
    ["auth.example.com", baseUrl],
    [new URL(baseUrl), baseUrl],
    ["https://example.com/auth//v1/", "https://example.com/auth"],
    ["https://example.com/apiv1", "https://example.com/apiv1"],
    ["127.0.0.1:8080", "http://127.0.0.1:8080"],
    ["localhost:443", "http://localhost:443"],
    ["[::1]:8080", "http://[::1]:8080"],
  ])("%s is read as %s", (given, expected) => {
    expect(createClient({ baseUrl: given }).baseUrl).toBe(expected);
  });

  test.each([
    undefined,
    "ftp://example.com",
    "https://me:hunter2@example.com",
    "https://example.com?key=hunter2",
    "ipto_hunter2",
    "http://example.com",
    "http://localhost.example.com",
    "http://127.0.0.1.example.com",
  ])("%s is refused", (given) => {
    expect(refusalOf({ baseUrl: given }).message).toMatch(/^(?!.*hunter2).*baseUrl/);
  });

  test("may be plain HTTP off loopback only by leave", () => {
    expect(createClient({ baseUrl: "http://auth:8080", allowInsecureHttp: true }).baseUrl).toBe(
      "http://auth:8080",
    );
  });
});

test.each([
  { timeout: 0 },
  { timeout: "5000" },
  { timeout: Number.NaN },
  { retries: -1 },
  { retries: 1.5 },
  { maxRetryWait: -1 },
  { clock: {} },
])("%j is refused by name", (options) => {
  expect(refusalOf({ baseUrl, ...options }).message).toContain(Object.keys(options)[0]);
});

describe("arguments", () => {
  test.each([
    "",
    " ",
    ".",
    "..",
    "review",
    "robots",
    "a/b",
    "a\\b",
    "a?b",
    "a#b",
    "%2e%2e",
    "a\nb",
    undefined,
    { api_key_id: "key_1" },
  ])("the id %j is refused before anything is sent", async (id) => {
    const { client, sent } = scripted([() => success()]);
    for (const call of [
      client.keys.get(id),
      client.keys.ungrant("key_1", id),
      client.robots.tokens.list(id),
      client.members.remove(id),
    ]) {
      expect(await failure(call)).toBeInstanceOf(ConfigurationError);
    }
    expect(sent).toEqual([]);
  });

  test.each([
    [new Date("2031-05-06T07:08:09Z"), "2031-05-06T07:08:09.000Z"],
    [" 2031-05-06T07:08:09+02:00\n", "2031-05-06T07:08:09+02:00"],
    ["2031-05-06 07:08:09.5+02", "2031-05-06T07:08:09.5+02:00"],
    ["2031-05-06 07:08:09 -0530", "2031-05-06T07:08:09-05:30"],
    ["2031-05-06 07:08 UTC", "2031-05-06T07:08:00Z"],
    ["2031-05-06", "2031-05-06"],
  ])("the time %j is sent as %s", async (time, expected) => {
    const { client, sent } = scripted([
      () => success(),
      () => Response.json({ data: [], next_cursor: null }),
    ]);
    await client.keys.update("key_1", { expires_at: time });
    await client.audit.list({ since: time, cursor: null });
    expect(JSON.parse(sent[0].body)).toEqual({ expires_at: expected });
    expect([...new URL(sent[1].url).searchParams]).toEqual([["since", expected]]);
  });

  test("what JSON would turn into null is refused, since null means never", async () => {
    const { client, sent } = scripted([() => success()]);
    expect(
      (await failure(client.keys.create({ ...NEW_KEY, expires_at: new Date("soon") }))).message,
    ).toContain("expires_at");
    expect(
      (await failure(client.tenant.update({ key_policy: { max_lifetime_days: Number.NaN } }))).message,
    ).toContain("max_lifetime_days");
    expect(await failure(client.keys.create({ ...NEW_KEY, name: 1n }))).toBeInstanceOf(ConfigurationError);
    expect(await failure(client.keys.create(NEW_KEY, { idempotencyKey: "a\nb" }))).toBeInstanceOf(
      ConfigurationError,
    );
    expect(sent).toEqual([]);
  });
});

test.each([
  [{ idempotency_key: "job-7" }, /no option "idempotency_key".*idempotencyKey/],
  [{ signal: new AbortController() }, /must be an AbortSignal/],
])("a call with the options %o is refused before anything is sent", async (options, message) => {
  const { client, sent } = scripted([() => success()]);
  const error = await failure(client.keys.create(NEW_KEY, options));
  expect(error).toBeInstanceOf(ConfigurationError);
  expect(error.message).toMatch(message);
  expect(sent).toEqual([]);
});
