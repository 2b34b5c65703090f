import { createMock } from "keyward/mock";
import { listen } from "keyward/server";
import { expect, onTestFinished, test } from "vitest";
import { transports } from "../support/transports.js";

const METADATA = "/.well-known/oauth-authorization-server";
const issuerAt = async (fetch, url) => (await (await fetch(url)).json()).issuer;

test.for([
  [{}, "http://localhost:8080", "http://localhost:8080"],
  [{ basePath: "auth/" }, "http://localhost:8080/auth", "http://localhost:8080/auth"],
  [
    { baseUrl: "https://keys.example.com/auth" },
    "https://keys.example.com/auth",
    "https://keys.example.com/auth",
  ],
  [
    { publicUrl: "https://keys.example.com/auth" },
    "http://localhost:8080/auth",
    "https://keys.example.com/auth",
  ],
])("with %j, the mock is at %s and its issuer is %s", async ([options, baseUrl, issuer]) => {
  const mock = await createMock(options);
  expect(mock.baseUrl).toBe(baseUrl);
  await mock.client({ apiKey: mock.fixtures.acme.keys.search.secret }).auth.me();

  const { fetch, close } = await transports.MSW(mock);
  onTestFinished(close);
  const { origin, pathname } = new URL(baseUrl);
  expect(await issuerAt(fetch, origin + METADATA + pathname.replace(/\/$/, ""))).toBe(issuer);
});

test("on a port, a mock answers with its base path and without, and is its own issuer", async () => {
  const { url, close } = await listen(await createMock({ baseUrl: "https://keys.example.com/auth" }), {
    port: 0,
  });
  onTestFinished(close);
  const { origin } = new URL(url);
  expect(await issuerAt(fetch, `${origin}${METADATA}/auth`)).toBe(`${origin}/auth`);
  for (const path of ["/health", "/auth/health"]) expect((await fetch(origin + path)).status).toBe(200);
});

test("two different base paths are refused", async () => {
  await expect(createMock({ baseUrl: "http://localhost/a", basePath: "/b" })).rejects.toThrow("only one");
});
