import { expect, test } from "vitest";
import { limitedTo, outcome, setUp } from "../support/world.js";

export function datasets() {
  test("a dataset is made, changed and deleted", async () => {
    const { datasets } = (await setUp()).owner.api;
    const made = await datasets.create({ name: "Légal ⚖️ '; --", description: "Leases" });
    expect(made).toMatchObject({ dataset_id: expect.stringMatching(/^dset_/), name: "Légal ⚖️ '; --" });
    await datasets.update(made.dataset_id, { description: null });
    expect(await datasets.get(made.dataset_id)).toEqual({ ...made, description: null });
    await datasets.delete(made.dataset_id);
    expect(await outcome(datasets.get(made.dataset_id))).toBe("404 not_found");
  });

  test("an allow-list filters lists, refuses the rest and cannot create", async () => {
    const { makeKey, makeDataset } = await setUp();
    const open = await makeKey(["datasets:read"]);
    const [a, b] = [await makeDataset("a"), await makeDataset("b")];
    const { datasets } = (await makeKey(["datasets:read", "datasets:write"], limitedTo(a))).api;
    expect(await datasets.list().all()).toMatchObject([{ name: "a" }]);
    expect(await open.api.datasets.list().all()).toMatchObject([{ name: "a" }, { name: "b" }]);
    const attempts = [datasets.update(b, { name: "c" }), datasets.delete(b), datasets.create({ name: "c" })];
    expect(await Promise.all(attempts.map(outcome))).toEqual(Array(3).fill("403 dataset_denied"));
  });

  test("deleting a dataset takes it off allow-lists, and an emptied list stays a list", async () => {
    const { makeKey, makeDataset, owner } = await setUp();
    const [a] = [await makeDataset(), await makeDataset()];
    const key = await makeKey(["datasets:read"], limitedTo(a));
    await owner.api.datasets.delete(a);
    expect(await owner.api.keys.get(key.api_key_id)).toMatchObject(limitedTo());
    expect(await key.api.datasets.list().all()).toEqual([]);
  });

  test("no scope implies another, and no dataset crosses tenants", async () => {
    const { makeKey, makeDataset, signUp } = await setUp();
    const dataset = await makeDataset();
    expect(await outcome((await makeKey(["datasets:write"])).api.datasets.get(dataset))).toBe(
      "403 insufficient_scope",
    );
    const { datasets } = (await signUp()).api;
    expect([await outcome(datasets.get(dataset)), await outcome(datasets.delete(dataset))]).toEqual([
      "404 not_found",
      "404 not_found",
    ]);
  });
}
