import { expect, test } from "vitest";
import { failure, HOUR, outcome, setUp } from "../support/world.js";

export function robots() {
  test("a robot is a member whose tokens have its role as it is now", async () => {
    const { owner, makeRobot } = await setUp();
    const { api, token, token_id: _, ...robot } = await makeRobot("viewer");
    expect(token).toMatch(/^ptk_live_[0-9a-f]{64}$/);
    expect([await owner.api.robots.get(robot.user_id), ...(await owner.api.robots.list().all())]).toEqual([
      robot,
      robot,
    ]);
    expect(await api.auth.me()).toMatchObject({ kind: "robot", role: "viewer", user_id: robot.user_id });
    expect(await failure(api.datasets.create({ name: "a" }))).toMatchObject({
      code: "insufficient_role",
      message: expect.stringContaining("member"),
    });
    expect((await owner.api.robots.update(robot.user_id, { role: "member" })).role).toBe("member");
    expect(await outcome(api.datasets.create({ name: "a" }))).toBe("ok");
  });

  test("a robot is a viewer or a member, and nothing more", async () => {
    const { owner, makeRobot } = await setUp();
    const { membership_id } = await makeRobot();
    expect((await owner.api.robots.create({ display_name: "plain" })).role).toBe("viewer");
    expect(await outcome(makeRobot("admin"))).toBe("400 invalid_request");
    expect(await outcome(owner.api.members.update(membership_id, { role: "editor" }))).toBe(
      "400 invalid_request",
    );
    expect(await outcome(owner.api.robots.tokens.create(owner.user_id))).toBe("404 not_found");
  });

  test("many tokens may be live, and the list shows every state and no secret", async () => {
    const world = await setUp();
    const { tokens } = world.owner.api.robots;
    const first = await world.makeRobot();
    const brief = await tokens.create(first.user_id, { name: "brief", expires_at: world.in(HOUR) });
    const last = await tokens.create(first.user_id);
    await tokens.revoke(first.user_id, first.token_id);
    world.clock.advance(HOUR);

    const issued = [first, brief, last];
    const outcomes = await Promise.all(issued.map(({ token }) => outcome(world.client({ token }).auth.me())));
    expect(outcomes).toEqual(["401 credential_revoked", "401 credential_expired", "ok"]);
    const listed = await tokens.list(first.user_id).all();
    expect(
      listed.map(({ status, token_suffix, last_used_at }) => [status, token_suffix, last_used_at]),
    ).toEqual([
      ["revoked", first.token.slice(-4), null],
      ["expired", brief.token.slice(-4), null],
      ["active", last.token.slice(-4), "2030-01-01T01:00:00Z"],
    ]);
  });

  test("a token is found only under its own robot and tenant", async () => {
    const { owner, makeRobot, signUp } = await setUp();
    const [one, two, stranger] = [await makeRobot(), await makeRobot(), await signUp()];
    expect(await outcome(owner.api.robots.tokens.revoke(two.user_id, one.token_id))).toBe("404 not_found");
    expect(await outcome(stranger.api.robots.tokens.revoke(one.user_id, one.token_id))).toBe("404 not_found");
    expect(await outcome(one.api.auth.me())).toBe("ok");
  });

  test("removing a robot ends its tokens", async () => {
    const { owner, makeRobot } = await setUp();
    const robot = await makeRobot();
    await owner.api.robots.remove(robot.user_id);
    expect(await outcome(robot.api.auth.me())).toBe("401 credential_revoked");
    expect(await outcome(owner.api.robots.get(robot.user_id))).toBe("404 not_found");
  });
}
