import { expect, test } from "vitest";
import { DAY, failure, HOUR, limitedTo, outcome, setUp } from "../support/world.js";

const DENIED = "403 escalation_denied";

export function escalation() {
  test("the owner's datasets:read key cannot create a key", async () => {
    const { makeKey } = await setUp();
    const error = await failure(makeKey(["datasets:read"], {}, await makeKey(["datasets:read"])));
    expect(error).toMatchObject({
      status: 403,
      code: "insufficient_scope",
      message: expect.stringContaining("keys:write"),
    });
  });

  test("a key limited to A cannot make, change, grant to or rotate a key that reaches B", async () => {
    const { makeKey, makeDataset, owner } = await setUp();
    const [a, b] = [await makeDataset(), await makeDataset()];
    const maker = await makeKey(["keys:write", "datasets:read"], limitedTo(a));
    const read = ["datasets:read"];
    const onA = (await makeKey(read, limitedTo(a), maker)).api_key_id;
    const onB = (await makeKey(read, limitedTo(b))).api_key_id;
    const before = await owner.api.keys.get(onB);
    const { keys } = maker.api;
    const attempts = [
      makeKey(read, limitedTo(a, b), maker),
      makeKey(read, {}, maker),
      keys.update(onA, { dataset_ids: [b] }),
      keys.update(onA, { dataset_access_mode: "all_available" }),
      keys.update(onB, { dataset_ids: [a] }),
      keys.update(maker.api_key_id, { dataset_ids: [a, b] }),
      keys.grant(onA, b),
      keys.grant(onB, a),
      keys.rotate(onB),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => DENIED));
    expect(await owner.api.keys.get(onB)).toEqual(before);
    expect(await outcome(keys.rotate(onA))).toBe("ok");
  });

  test("nobody gives a scope that they lack", async () => {
    const { makeKey, addMember } = await setUp();
    const [editor, admin] = [await addMember("editor"), await addMember("admin")];
    expect(await outcome(makeKey(["billing:read"], {}, editor))).toBe(DENIED);
    expect(await outcome(makeKey(["admin:*"], {}, admin))).toBe(DENIED);
    expect(await outcome(admin.api.keys.rotate((await makeKey(["admin:*"])).api_key_id))).toBe(DENIED);
    const maker = await makeKey(["keys:write"]);
    expect(
      await outcome(maker.api.keys.update(maker.api_key_id, { scopes: ["keys:write", "runs:read"] })),
    ).toBe(DENIED);
  });

  test("a key that expires makes nothing that outlasts it, and cannot invite", async () => {
    const world = await setUp();
    const maker = await world.makeKey(["admin:*"], { expires_at: world.in(DAY) });
    const { user_id } = await world.makeRobot();
    const { keys, robots, invitations } = maker.api;
    const attempts = [
      world.makeKey(["runs:read"], {}, maker),
      world.makeKey(["runs:read"], { expires_at: world.in(DAY + 1) }, maker),
      keys.update(maker.api_key_id, { expires_at: null }),
      robots.tokens.create(user_id),
      invitations.create({ email: "new@example.com", role: "viewer" }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => DENIED));
    expect(await outcome(world.makeKey(["runs:read"], { expires_at: world.in(DAY) }, maker))).toBe("ok");
    expect(await outcome(robots.tokens.create(user_id, { expires_at: world.in(HOUR) }))).toBe("ok");
  });

  test("a key that expires promotes nobody and loosens no policy, though it may do the opposite", async () => {
    const world = await setUp();
    const { members, tenant } = (await world.makeKey(["admin:*"], { expires_at: world.in(4000) })).api;
    const [viewer, editor, robot] = [
      await world.addMember("viewer"),
      await world.addMember("editor"),
      await world.makeRobot(),
    ];
    const policy = (key_policy) => tenant.update({ key_policy });
    await policy({ require_expiry: true, max_lifetime_days: 30 });
    const attempts = [
      members.update(viewer.membership_id, { role: "admin" }),
      members.update(robot.membership_id, { role: "member" }),
      policy({ require_expiry: false }),
      policy({ max_lifetime_days: 31 }),
      policy({ max_lifetime_days: null }),
    ];
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => DENIED));
    expect(await outcome(members.update(editor.membership_id, { role: "member" }))).toBe("ok");
    expect(await outcome(policy({ max_lifetime_days: 7 }))).toBe("ok");
    expect(await outcome(world.owner.api.tenant.update({ key_policy: { max_lifetime_days: null } }))).toBe(
      "ok",
    );
  });

  test("a key limited to A cannot learn whether B exists by granting or withdrawing it", async () => {
    const { makeKey, makeDataset } = await setUp();
    const [a, b] = [await makeDataset(), await makeDataset()];
    const { api, api_key_id } = await makeKey(["keys:write"], limitedTo(a));
    const attempts = [b, "dset_none"].flatMap((id) => [
      api.keys.grant(api_key_id, id),
      api.keys.ungrant(api_key_id, id),
    ]);
    expect(await Promise.all(attempts.map(outcome))).toEqual(attempts.map(() => DENIED));
  });

  test("a key never borrows its user's role", async () => {
    const { makeKey } = await setUp();
    const mine = await makeKey(["keys:write", "billing:read"], { kind: "personal" });
    expect(await outcome(mine.api.members.list())).toBe("403 insufficient_scope");
    expect(await outcome((await makeKey(["admin:*"])).api.members.list())).toBe("ok");
  });
}
