import { createClient } from "keyward";
import { createMock } from "keyward/mock";
import { handlers } from "keyward/msw";
import { HttpResponse, http } from "msw";
import { setupServer } from "msw/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { failure, outcome, PASSWORD } from "../support/world.js";
import { NOW, ownerOf, reach, TRANSPORTS } from "./support.js";

function listenWith(...all) {
  const server = setupServer(...all);
  server.listen({ onUnhandledRequest: "error" });
  onTestFinished(() => server.close());
}

test.for(TRANSPORTS)(
  "%s: one client signs in, and another with no cookie cannot refresh",
  async (transport) => {
    const { admin } = await reach(transport);
    await admin.as({}).auth.signIn({ email: "owner@example.com", password: "pass" });
    expect(await outcome(admin.as({}).auth.resume())).toBe("401 missing_credential");
  },
);

test("two mocks sign up one email at once, and neither knows the other's key", async () => {
  const mocks = await Promise.all([createMock(), createMock({ baseUrl: "http://second.localhost:8080" })]);
  listenWith(...mocks.flatMap(handlers));
  const [first, second] = await Promise.all(
    mocks.map(async ({ baseUrl }) => {
      const client = createClient({ baseUrl, token: "unused" });
      const { session_token } = await client.auth.signup({ email: "same@example.com", password: PASSWORD });
      return client.as({ token: session_token });
    }),
  );
  const { secret: apiKey } = await first.keys.create({ name: "agent", scopes: ["datasets:read"] });
  expect(await outcome(first.as({ apiKey }).auth.me())).toBe("ok");
  expect(await outcome(second.as({ apiKey }).auth.me())).toBe("401 invalid_credential");
});

test("a client made before MSW listens is intercepted", async () => {
  const mock = await createMock();
  const admin = createClient({ baseUrl: mock.baseUrl, token: mock.fixtures.acme.users.owner.token });
  listenWith(...handlers(mock));
  expect((await admin.auth.me()).email).toBe("owner@example.com");
});

test("handlers answer under baseUrl's path, and nothing beside it", async () => {
  const mock = await createMock({ baseUrl: "https://app.localhost/auth/v1/" });
  listenWith(
    ...handlers(mock),
    http.all("*", () => HttpResponse.text("other")),
  );
  expect(mock.baseUrl).toBe("https://app.localhost/auth");
  expect((await fetch("https://app.localhost/auth/v1/me")).status).toBe(401);
  for (const url of [
    "https://app.localhost/authors",
    "https://app.localhost/v1/me",
    "https://app-localhost/auth",
  ]) {
    expect(await (await fetch(url)).text()).toBe("other");
  }
  expect(mock.requests).toMatchObject([{ path: "/v1/me" }]);
});

test("handlers() notices a forgotten await", () => {
  expect(() => handlers(createMock())).toThrow(/forget to await/);
});

test("mock.client() is deaf to the environment", async () => {
  const mock = await createMock();
  vi.stubEnv("KEYWARD_API_KEY", mock.fixtures.acme.keys.search.secret);
  vi.stubEnv("KEYWARD_API_URL", "https://elsewhere.localhost");
  onTestFinished(() => vi.unstubAllEnvs());
  expect(mock.client().baseUrl).toBe("http://localhost:8080");
  expect(await outcome(mock.client().auth.me())).toBe("401 missing_credential");
});

test("rateLimits: false turns limits off", async () => {
  const mock = await createMock({ now: NOW, rateLimits: false });
  const agent = mock.client({ apiKey: mock.fixtures.globex.users.owner.apiKey, retries: 0 });
  const outcomes = await Promise.all(Array.from({ length: 20 }, () => outcome(agent.auth.me())));
  expect(outcomes).toEqual(Array(20).fill("ok"));
});

/** Every kind of id and secret that a run can make. */
async function issueEverything(mock) {
  const owner = ownerOf(mock);
  const key = await owner.keys.create({ name: "agent", scopes: ["datasets:read"] });
  const robot = await owner.robots.create({ display_name: "Reporter", role: "viewer" });
  const signIn = await mock.fetch(`${mock.baseUrl}/v1/auth/token`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ email: "owner@example.com", password: "pass" }),
  });
  return JSON.stringify([
    mock.fixtures,
    key,
    await owner.keys.rotate(key.api_key_id),
    await owner.as({ apiKey: key.secret }).sessions.create({ user_id: "customer" }),
    await owner.robots.tokens.create(robot.user_id),
    await owner.invitations.create({ email: "new@example.com", role: "viewer" }),
    await signIn.json(),
    signIn.headers.get("set-cookie"),
    await owner.audit.list().all(),
    mock.requests,
  ]);
}

test("randomSeed with now repeats every id and secret, in a new mock and after a reset", async () => {
  const mock = await createMock({ now: NOW, randomSeed: 7 });
  const first = await issueEverything(mock);
  expect(await issueEverything(await createMock({ now: NOW, randomSeed: "7" }))).toBe(first);
  mock.reset();
  expect(await issueEverything(mock)).toBe(first);
});

test("an extra read does not change the next secret", async () => {
  const secretAfter = async (reads) => {
    const owner = ownerOf(await createMock({ now: NOW, randomSeed: 7 }));
    for (let read = 0; read < reads; read++) await owner.auth.me();
    return (await owner.keys.create({ name: "agent", scopes: ["datasets:read"] })).secret;
  };
  expect(await secretAfter(3)).toBe(await secretAfter(0));
});

test("another randomSeed, or none, gives other secrets", async () => {
  const mocks = await Promise.all(
    [0, 1, undefined, undefined].map((randomSeed) => createMock({ now: NOW, randomSeed })),
  );
  expect(new Set(mocks.map(({ fixtures }) => fixtures.acme.keys.search.secret)).size).toBe(4);
});

test.for([
  [null, /takes an object/],
  ["http://localhost:8080", /takes an object/],
  [{ baseURL: "http://localhost" }, /baseUrl/],
  [{ baseUrl: "ftp://localhost" }, /must be a URL/],
  [{ now: "tomorrow" }, /^now is not a date or time/],
  [{ randomSeed: {} }, /a number or a string/],
  [{ rateLimits: "false" }, /true or false/],
])("createMock(%j) is refused", async ([options, message]) => {
  expect(await failure(createMock(options))).toMatchObject({
    name: "ConfigurationError",
    message: expect.stringMatching(message),
  });
});
