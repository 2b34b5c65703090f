import { createMock } from "keyward/mock";
import { expect, test, vi } from "vitest";

const settle = (work) =>
  work.then(
    (value) => ({ value: JSON.stringify(value) }),
    (error) => ({ ...error, name: error.name, message: error.message }),
  );

/** What a client sees of each kind of answer, and what the mock saw. */
async function history(wiring) {
  const mock = await createMock({ now: "2030-01-01T00:00:00Z", randomSeed: 1 });
  const { owner } = mock.fixtures.acme.users;
  const admin = mock.client({ token: owner.token, retries: 0, ...wiring(mock) });
  const seen = [];
  const see = async (work) => seen.push(await settle(work));

  const input = { name: "naïve 🔑", scopes: ["datasets:read"] };
  await see(admin.keys.create(input, { idempotencyKey: "one key" }));
  await see(admin.keys.create(input, { idempotencyKey: "one key" }));
  await see(admin.keys.create({ ...input, colour: "red" }));
  await see(admin.keys.create({ ...input, name: "x".repeat(2 ** 20) }));
  await see(admin.keys.get("key 'ü'"));
  await see(admin.keys.list({ limit: 1 }).all());
  await see(admin.audit.list({ since: "2030-01-01T01:00:00+01:00" }).all());
  await see(admin.as({ apiKey: "unknown" }).auth.me());
  await see(admin.as({}).auth.me());
  for (const fault of [{ status: 429, retryAfter: 7 }, { drop: "request" }, { drop: "response" }]) {
    mock.faults.add(fault);
    await see(admin.auth.me());
  }

  const signedIn = await admin.auth.signIn({ email: owner.email, password: owner.password });
  mock.clock.advance("1h");
  await see(signedIn.auth.me());
  await see(signedIn.auth.logout());
  for (const refreshToken of ["rt_unknown", "rt_é", "rt_☃"]) await see(admin.auth.resume({ refreshToken }));
  return { seen, requests: mock.requests };
}

test("mock.client() gets what a client on mock.fetch gets", async () => {
  const direct = await history(() => ({}));
  expect(direct).toEqual(await history((mock) => ({ fetch: mock.fetch })));
  expect(direct.seen.map(({ code }) => code)).toEqual(
    expect.arrayContaining([undefined, "payload_too_large", "not_found", "rate_limited", "connection"]),
  );
  expect(direct.requests.map(({ operation }) => operation)).toContain("refreshAccessToken");
});

test("a fetch that is passed to mock.client() carries every call", async () => {
  const mock = await createMock();
  const fetch = vi.fn(mock.fetch);
  await mock.client({ apiKey: mock.fixtures.acme.keys.search.secret, fetch }).auth.me();
  expect(fetch).toHaveBeenCalledOnce();
});
