// `createBackend` with no mock around it.
import { ConfigurationError, createClient } from "keyward";
import { createBackend } from "keyward/server";
import { expect, test, vi } from "vitest";
import { MemoryStore } from "../../mock-server/store/memory/memory-store.js";
import { UnavailableError } from "../../mock-server/store/unavailable.js";
import { DAY, outcome, PASSWORD, START } from "../support/world.js";
import { ORIGIN } from "./hosts.js";

const signingKey = "k".repeat(32);
const account = { email: "ada@example.com", password: PASSWORD };

async function start(options) {
  const backend = await createBackend({ dangerouslyWeakPasswordHashing: true, ...options });
  const nobody = createClient({ baseUrl: ORIGIN, fetch: backend.fetch, retries: 0, token: "unused" }).as({});
  return { backend, nobody };
}

async function startWithOwner(options) {
  const { backend, nobody } = await start(options);
  const { session_token: token } = await nobody.auth.signup(account);
  return { backend, token, owner: nobody.as({ token }) };
}

test("by default it is empty, on the free tier, closed to pages, and hashes at full cost", async () => {
  const store = new MemoryStore();
  const { backend, owner } = await startWithOwner({
    store,
    signingKey,
    dangerouslyWeakPasswordHashing: undefined,
  });
  expect((await owner.auth.me()).tier).toBe("free");
  expect(store.dump().users).toMatchObject([
    { password_hash: expect.stringContaining("$scrypt$ln=17,r=8,p=1$") },
  ]);
  const { headers } = await backend.fetch(`${ORIGIN}/health`, {
    headers: { origin: "http://localhost:3000" },
  });
  expect(headers.has("access-control-allow-origin")).toBe(false);
  expect((await backend.fetch(`${ORIGIN}/_mock/fixtures`)).status).toBe(404);
});

test("clock, tiers, defaultTier, prefixes and scopes take effect", async () => {
  let now = START;
  const { backend, owner, token } = await startWithOwner({
    clock: { now: () => now },
    tiers: { trial: 3 },
    defaultTier: "trial",
    prefixes: { standard: "acme" },
    scopes: {
      "reports:read": { role: "viewer", readOnly: true, session: true },
      "reports:send": { role: "admin" },
    },
  });
  const { secret } = await owner.keys.create({ name: "k", scopes: ["reports:read", "reports:send"] });
  expect(secret).toMatch(/^acme_[0-9a-f]{8}_/);
  expect(await backend.verify(secret, { scopes: ["reports:send"] })).toMatchObject({
    rate_limit: { limit: 3 },
  });
  expect((await owner.as({ apiKey: secret }).sessions.create({ user_id: "u" })).scopes).toEqual([
    "reports:read",
  ]);
  now += 7 * DAY;
  expect((await backend.verify(token)).code).toBe("credential_expired");
});

test("openSignup: false turns strangers away", async () => {
  const { nobody } = await start({ openSignup: false });
  expect(await outcome(nobody.auth.signup(account))).toBe("400 invalid_request");
});

test("an access token works on a replica only with the same signing key", async () => {
  const store = new MemoryStore();
  const { backend } = await startWithOwner({ store, signingKey });
  const response = await backend.fetch(`${ORIGIN}/v1/auth/token`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(account),
  });
  const { access_token } = (await response.json()).data;
  const validWith = async (key) =>
    (await (await createBackend({ store, signingKey: key })).verify(access_token)).valid;
  expect([await validWith(`${signingKey}\n`), await validWith("z".repeat(32))]).toEqual([true, false]);
});

test.each([
  [["https://App.example.com/"], "https://app.example.com", true],
  [["https://app.example.com"], "https://app.example.com.other.example", false],
  [(origin) => new URL(origin).hostname === "app.example.com", "https://app.example.com", true],
  [(origin) => new URL(origin).hostname === "app.example.com", "null", false],
  [async () => false, "https://app.example.com", false],
])("cors %s, asked about %s, says %s", async (cors, origin, isAllowed) => {
  const { backend } = await start({ cors });
  const { headers } = await backend.fetch(`${ORIGIN}/health`, { headers: { origin } });
  expect(headers.get("access-control-allow-origin")).toBe(isAllowed ? origin : null);
});

test.each([
  [new Error("a secret detail"), 500],
  [new UnavailableError("a secret detail"), 503],
])("when the store fails with %s, nobody gets in and only onError hears why", async (fault, status) => {
  const [store, onError, handler] = [new MemoryStore(), vi.fn(), vi.fn()];
  const { backend, token } = await startWithOwner({ store, signingKey, onError });
  store.resolve = () => Promise.reject(fault);
  const request = () => new Request(`${ORIGIN}/v1/me`, { headers: { authorization: `Bearer ${token}` } });

  expect(await backend.verify(token)).toMatchObject({ valid: false, status });
  for (const serve of [backend.fetch, backend.guard({ optional: true }, handler)]) {
    const response = await serve(request());
    expect(response.status).toBe(status);
    expect(await response.text()).not.toContain("secret detail");
  }
  expect(handler).not.toHaveBeenCalled();
  expect(onError.mock.calls).toEqual([[fault], [fault], [fault]]);
});

test("a NUL in a path never reaches the store", async () => {
  const store = new MemoryStore();
  const { backend, token } = await startWithOwner({ store, signingKey });
  const get = vi.spyOn(store, "get");
  await backend.fetch(`${ORIGIN}/v1/api-keys/a%00`, { headers: { authorization: `Bearer ${token}` } });
  expect(get.mock.calls).toEqual([["keys", "a%00"]]);
});

test.each([
  [{ signinKey: signingKey }, 'did you mean "signingKey"'],
  [{ signingKey: "short" }, "at least 32 characters"],
  [{ store: new MemoryStore() }, "signing key"],
  [{ store: Promise.resolve(), signingKey }, "await"],
  [{ store: null }, "not a store"],
  [{ clock: Date.now }, "now() method"],
  [{ onError: "log" }, "must be a function"],
  [{ openSignup: "false" }, "true or false"],
  [{ dangerouslyWeakPasswordHashing: "false" }, "true or false"],
  [{ tiers: { free: 0 } }, "tiers.free"],
  [{ defaultTier: "gold" }, "free, basic, pro, enterprise"],
  [{ scopes: { "keys:write": { role: "viewer" } } }, "built in"],
  [{ scopes: { "reports:*": { role: "viewer" } } }, "only letters"],
  [{ scopes: { reports: {} } }, "needs a role"],
  [{ scopes: { reports: { role: "viewer", session: "no" } } }, "true or false"],
  [{ scopes: { reports: { role: "viewer", read_only: true } } }, 'did you mean "readOnly"'],
  [{ prefixes: { standard: "a b" } }, "prefixes.standard"],
  [{ cors: ["*"] }, "scheme and host"],
  [{ cors: "https://app.example.com" }, "must be an array"],
])("bad options are refused, case %#", async (options, message) => {
  const making = createBackend(options);
  await expect(making).rejects.toThrow(ConfigurationError);
  await expect(making).rejects.toThrow(message);
});
