import { expect, test } from "vitest";
import { DAY, limitedTo, setUp } from "../support/world.js";

export function review() {
  test("suggests the scopes that a key and its sessions have really used", async () => {
    const world = await setUp();
    const { owner, makeKey, client } = world;
    const broad = await makeKey(["keys:write", "datasets:read", "usage:read", "runs:read"]);
    const tight = await makeKey(["datasets:read"], { ...limitedTo(), expires_at: world.in(DAY) });
    await owner.api.keys.revoke((await makeKey(["runs:read"])).api_key_id);
    await broad.api.usage.list();
    await client({ token: (await broad.api.sessions.create({ user_id: "u" })).token }).datasets.list();
    await tight.api.datasets.list();
    expect(await owner.api.keys.review().all()).toMatchObject([
      {
        api_key_id: broad.api_key_id,
        findings: ["no_expiry", "powerful", "all_datasets", "unused_scopes"],
        suggested_scopes: ["datasets:read", "usage:read"],
      },
      { api_key_id: tight.api_key_id, findings: [], suggested_scopes: ["datasets:read"] },
    ]);
  });

  test("finds keys that are idle or due for rotation after 90 days", async () => {
    const { makeKey, clock } = await setUp();
    const [reviewer, idle, rotated] = [
      await makeKey(["admin:*"]),
      await makeKey(["runs:read"]),
      await makeKey(["runs:read"]),
    ];
    const stale = async () =>
      (await reviewer.api.keys.review().all()).map(({ findings }) =>
        findings.filter((name) => /idle|rotation/.test(name)),
      );
    clock.advance(89 * DAY);
    expect(await stale()).toEqual([[], [], []]);
    await reviewer.api.keys.rotate(rotated.api_key_id);
    clock.advance(2 * DAY);
    expect(await stale()).toEqual([["rotation_due"], ["idle", "rotation_due"], ["idle"]]);
    await idle.api.auth.me();
    expect((await stale())[1]).toEqual(["rotation_due"]);
  });
}
