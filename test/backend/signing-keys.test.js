import { createBackend } from "keyward/server";
import { expect, test } from "vitest";
import { MemoryStore } from "../../mock-server/store/memory/memory-store.ts";

const [OLD, NEW] = ["old", "new"].map((word) => word.repeat(12));
const user = { email: "owner@example.com", password: "correct horse battery" };

/** Replicas on one store, at each step of a change of signing key. */
async function replicas() {
  const store = new MemoryStore();
  const replica = async (signingKey, previousSigningKey) => {
    const backend = await createBackend({
      store,
      signingKey,
      previousSigningKey,
      dangerouslyWeakPasswordHashing: true,
    });
    return async (path, body, headers) => {
      const init = { method: body ? "POST" : "GET", body: JSON.stringify(body) };
      const response = await backend.fetch(`http://localhost/v1${path}`, {
        ...init,
        headers: { "content-type": "application/json", ...headers },
      });
      const json = await response.json();
      return {
        status: response.status,
        data: json.data ?? json,
        cookie: response.headers.get("set-cookie")?.split(";")[0],
      };
    };
  };
  const [before, after, finished] = [await replica(OLD, NEW), await replica(NEW, OLD), await replica(NEW)];
  const { data } = await before("/auth/signup", user);
  return { before, after, finished, owner: { authorization: `Bearer ${data.session_token}` } };
}

test("access tokens and refreshes cross between replicas that are changing keys", async () => {
  const { before, after, finished } = await replicas();
  const { data, cookie } = await before("/auth/token", user);
  const bearer = { authorization: `Bearer ${data.access_token}` };
  expect([
    (await after("/me", undefined, bearer)).status,
    (await finished("/me", undefined, bearer)).status,
  ]).toEqual([200, 401]);

  const second = await before("/auth/refresh", {}, { cookie });
  const third = await after("/auth/refresh", {}, { cookie: second.cookie });
  for (const replica of [before, after])
    expect((await replica("/auth/refresh", {}, { cookie })).cookie).toBe(third.cookie);
});

test("a write that is repeated on the other replica takes effect once", async () => {
  const { before, after, owner } = await replicas();
  for (const [first, second, id] of [
    [before, after, "a"],
    [after, before, "b"],
  ]) {
    const create = (replica) =>
      replica("/api-keys", { name: "once", scopes: ["runs:read"] }, { ...owner, "idempotency-key": id });
    const { data: key } = await create(first);
    expect((await create(second)).data).toEqual(key);
    const mint = (replica) =>
      replica("/sessions", { user_id: "u" }, { "x-api-key": key.secret, "idempotency-key": id });
    const { data: session } = await mint(first);
    expect([session.object, (await mint(second)).data]).toEqual(["session", session]);
  }
});
