import { ConfigurationError } from "keyward";
import { createBackend } from "keyward/server";
import { expect, test } from "vitest";
import { PASSWORD } from "../support/world.js";

const METADATA = "/.well-known/oauth-authorization-server";
const newBackend = (options) =>
  createBackend({ dangerouslyWeakPasswordHashing: true, onError() {}, ...options });

async function signIn(backend, base, headers) {
  const body = JSON.stringify({ email: "ada@example.com", password: PASSWORD });
  const init = { method: "POST", headers: { "content-type": "application/json", ...headers }, body };
  await backend.fetch(`${base}/v1/auth/signup`, init);
  return (await backend.fetch(`${base}/v1/auth/token`, init)).headers.get("set-cookie");
}

test.each([
  [{}, "http://localhost:3000", "http://localhost:3000"],
  [{ basePath: " /auth/ " }, "http://[::1]/auth", "http://[::1]/auth"],
  [{ basePath: "/auth" }, "http://localhost", "http://localhost/auth"],
  [{ basePath: "/clés" }, "http://localhost/clés", "http://localhost/cl%C3%A9s"],
  [{ publicUrl: "https://Auth.example.com:443/" }, "http://localhost", "https://auth.example.com"],
  [
    { publicUrl: new URL("https://example.com/auth/") },
    "http://other.example/auth",
    "https://example.com/auth",
  ],
  [{ publicUrl: "https://example.com/auth/v1\n" }, "http://localhost/auth", "https://example.com/auth"],
  [
    { publicUrl: "https://example.com", basePath: "auth" },
    "http://localhost/auth",
    "https://example.com/auth",
  ],
  [{ publicUrl: "https://example.com/auth", basePath: "/" }, "http://localhost", "https://example.com/auth"],
  [{ publicUrl: "https://example.com/a", basePath: "/b" }, "http://localhost/b", "https://example.com/a"],
])("with %j, a backend reached at %s is known as %s", async (options, base, known) => {
  const backend = await newBackend(options);
  const { origin, protocol } = new URL(known);
  const path = known.slice(origin.length);
  for (const url of [base + METADATA, new URL(base).origin + METADATA + path])
    expect((await (await backend.fetch(url)).json()).issuer).toBe(known);
  const attributes = (await signIn(backend, base)).split("; ");
  expect(attributes).toContain(`Path=${path}/v1/auth`);
  expect(attributes.includes("Secure")).toBe(protocol === "https:");
});

test("off loopback, no header can supply the public address", async () => {
  const backend = await newBackend();
  const headers = { "x-forwarded-host": "other.example" };
  const response = await backend.fetch(`https://other.example${METADATA}`, { headers });
  expect(response.ok).toBe(false);
  expect(await response.text()).not.toContain("other.example");
});

test("a page at the public address may use the cookie, though a proxy has changed the Host", async () => {
  const backend = await newBackend({ publicUrl: "https://auth.example.com" });
  const cookie = (await signIn(backend, "http://localhost")).split(";")[0];
  const refreshFrom = async (origin) =>
    (await backend.fetch("http://localhost/v1/auth/refresh", { method: "POST", headers: { cookie, origin } }))
      .status;
  expect([
    await refreshFrom("https://blog.example.com"),
    await refreshFrom("https://auth.example.com"),
  ]).toEqual([401, 200]);
});

test.each([
  ["cross-site", "same site"],
  ["same-origin", "basePath"],
])("a refresh with no cookie from a %s page names the likely cause", async (site, cause) => {
  const backend = await newBackend({ cors: ["https://app.example.net"] });
  const headers = { origin: "https://app.example.net", "sec-fetch-site": site };
  const response = await backend.fetch("https://auth.example.com/v1/auth/refresh", {
    method: "POST",
    headers,
  });
  expect(await response.json()).toMatchObject({
    code: "missing_credential",
    message: expect.stringContaining(cause),
  });
});

test.each([
  ...[
    "https://example.com/auth",
    "//auth",
    "/auth/*",
    "/:tenant",
    "/a?b",
    "/a;b",
    "/a b",
    "/a/..",
    5,
    null,
  ].map((basePath) => [{ basePath }, "basePath must"]),
  ...["", "example.com", "ftp://example.com", "https://u:p@example.com", "https://example.com?a", null].map(
    (publicUrl) => [{ publicUrl }, "publicUrl must"],
  ),
])("%j is refused", async (options, message) => {
  const making = newBackend(options);
  await expect(making).rejects.toThrow(ConfigurationError);
  await expect(making).rejects.toThrow(message);
});
