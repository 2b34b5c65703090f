import { ConfigurationError } from "keyward";
import { createMock } from "keyward/mock";
import { expect, test, vi } from "vitest";
import { failure } from "../support/world.js";

test("an argument in the wrong place is refused, and nothing is sent", async () => {
  const mock = await createMock();
  const { token } = mock.fixtures.acme.users.owner;
  const admin = mock.client({ token });
  expect(() => mock.client(token)).toThrow("client takes an object");
  expect(() => admin.as({ token, retries: 0 })).toThrow(ConfigurationError);
  const { signal } = new AbortController();
  expect((await failure(admin.keys.list({ signal }).all())).message).toContain("list({}, { signal })");
  expect(mock.requests).toEqual([]);
});

test("only a near name is suggested", async () => {
  const mock = await createMock();
  const complaint = async (scope) => (await failure(mock.verify("any", { scopes: [scope] }))).message;
  expect(await complaint("serch:query")).toContain('did you mean "search:query"?');
  expect(await complaint("a:b")).toMatch(/is not a known scope$/);
});

test("the operator's personal key takes no field that it would not heed", async () => {
  const { admin, fixtures } = await createMock();
  const input = { name: "laptop", kind: "service" };
  const error = await failure(admin.createPersonalKey(fixtures.acme.users.alice.user_id, input));
  expect(error.details.map(({ field }) => field)).toEqual(["kind"]);
});

test.for([
  ["throws", (error) => void JSON.parse(error)],
  ["rejects", (error) => Promise.reject(error)],
])("an onError that %s leaves the caller a 500", async ([, logger]) => {
  const onError = vi.fn(logger);
  const mock = await createMock({ onError });
  mock.route("GET /broken", { optional: true }, () => Promise.reject(new Error("broken")));
  expect((await mock.fetch(`${mock.baseUrl}/broken`)).status).toBe(500);
  expect(onError).toHaveBeenCalledOnce();
});

test("the use of a user's revoked credential is audited under the user", async () => {
  const mock = await createMock();
  const { owner, alice } = mock.fixtures.acme.users;
  await mock.admin.revokeBySecret(alice.apiKey);
  await mock.verify(alice.apiKey);
  const query = { type: "access.denied", actor_id: alice.user_id };
  const events = await mock.client({ token: owner.token }).audit.list(query).all();
  expect(events.map(({ details }) => details.code)).toEqual(["credential_revoked"]);
});
