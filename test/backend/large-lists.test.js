import { createMock } from "keyward/mock";
import { expect, test, vi } from "vitest";

const named = (count, value) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`n${at}`, value(at)]));

async function tenantWith(datasetCount, keyCount) {
  const datasets = named(datasetCount, () => ({}));
  const keys = named(keyCount, () => ({ scopes: ["search:query"], datasets: Object.keys(datasets) }));
  const seed = { version: 1, tenants: { acme: { users: { owner: {} }, datasets, keys } } };
  const mock = await createMock({ seed, now: "2030-01-01T00:00:00Z" });
  return {
    mock,
    acme: mock.fixtures.acme,
    owner: mock.client({ token: mock.fixtures.acme.users.owner.token }),
  };
}

test("a page of large keys is shorter than asked, and its cursor leads to the rest", async () => {
  const { owner } = await tenantWith(4000, 30);
  const page = await owner.keys.list({ limit: 1000 });
  expect([page.data.length, page.next_cursor]).toEqual([26, expect.any(String)]);
  expect(
    new Set((await owner.keys.list({ limit: 1000 }).all()).map(({ api_key_id }) => api_key_id)).size,
  ).toBe(31);
});

test("a dataset that many keys list leaves them all, with room for a revocation meanwhile", async () => {
  const { mock, acme, owner } = await tenantWith(1, 20_000);
  const listing = () =>
    mock.snapshot().current.tables.keys.filter(({ dataset_ids }) => dataset_ids.length > 0);
  const order = [];
  await Promise.all([
    owner.datasets.delete(acme.datasets.n0.dataset_id).then(() => order.push("deleted")),
    owner.keys.revoke(acme.keys.n19999.api_key_id).then(() => order.push("revoked")),
  ]);
  expect([order, listing()]).toEqual([["revoked", "deleted"], []]);
});

test("a withdrawal that was cut off is finished by a later sweep", async () => {
  const { mock, acme, owner } = await tenantWith(1, 3);
  const snapshot = mock.snapshot();
  const { tables } = snapshot.current;
  const chore = {
    id: "job_1",
    kind: "withdraw_dataset",
    tenant_id: acme.tenant_id,
    target_id: acme.datasets.n0.dataset_id,
  };
  const nobody = { user_id: null, credential_id: null, request_id: null };
  tables.datasets = [];
  tables.chores = [{ ...chore, ...nobody, seq: 1000, done_to: 0, created_at: mock.clock.now() }];
  mock.restore(snapshot);
  mock.clock.advance(60_000);
  await vi.waitFor(async () =>
    expect((await owner.keys.list().all()).flatMap(({ dataset_ids }) => dataset_ids)).toEqual([]),
  );
  expect(mock.snapshot().current.tables.chores).toEqual([]);
});
