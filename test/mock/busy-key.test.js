import { createMock } from "keyward/mock";
import { expect, test } from "vitest";

/** A key that has been used often enough for the store to have its rows at hand. */
async function busyKey() {
  const mock = await createMock();
  const admin = mock.client({ token: mock.fixtures.acme.users.owner.token });
  const { api_key_id: id, secret } = await admin.keys.create({ name: "busy", scopes: ["search:query"] });
  async function use() {
    const codes = new Set();
    for (let turn = 0; turn < 3; turn++)
      codes.add((await mock.verify(secret, { scopes: ["search:query"] })).code ?? "allowed");
    return [...codes].join();
  }
  expect(await use()).toBe("allowed");
  return { mock, admin, id, use };
}

test.for([
  ["revoked", ({ admin, id }) => admin.keys.revoke(id), "credential_revoked"],
  ["narrowed", ({ admin, id }) => admin.keys.update(id, { scopes: ["datasets:read"] }), "insufficient_scope"],
  ["rotated", ({ admin, id }) => admin.keys.rotate(id, { grace_seconds: 0 }), "credential_expired"],
  ["cleared", ({ mock }) => mock.clearKeys(), "invalid_credential"],
  ["reset away", ({ mock }) => mock.reset(), "invalid_credential"],
])("a busy key that is %s is refused at its next use", async ([, change, code]) => {
  const key = await busyKey();
  await change(key);
  expect(await key.use()).toBe(code);
});

test("a busy key keeps its own count across a change and a restore", async () => {
  const { mock, admin, id, use } = await busyKey();
  const allowed = async () =>
    (await admin.usage.list().all()).find((row) => row.credential_id === id).allowed;
  const snapshot = mock.snapshot();
  await admin.keys.update(id, { name: "renamed" });
  await use();
  await mock.verify(mock.fixtures.acme.keys.search.secret);
  expect(await allowed()).toBe(6);

  await admin.keys.revoke(id);
  mock.restore(snapshot);
  expect(await allowed()).toBe(3);
  expect(await use()).toBe("allowed");
});
