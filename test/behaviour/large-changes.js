import { expect, test } from "vitest";
import { setUp } from "../support/world.js";

const unlimited = { tiers: { enterprise: 1_000_000 } };

async function times(count, make) {
  const made = [];
  while (made.length < count) made.push(await make());
  return made;
}

export function largeChanges() {
  test("removing a robot with more tokens than one transaction takes ends and records them all", async () => {
    const { makeRobot, owner, backend, stored } = await setUp(unlimited);
    const robot = await makeRobot();
    const tokens = await times(510, () => owner.api.robots.tokens.create(robot.user_id));
    await owner.api.members.remove(robot.membership_id);
    expect((await backend.verify(tokens.at(-1).token)).code).toBe("credential_revoked");
    const events = await owner.api.audit.list({ type: "robot_token.revoked", limit: 1000 }).all();
    expect(events.filter(({ actor_id }) => actor_id === owner.user_id)).toHaveLength(511);
    const { robot_tokens, chores } = JSON.parse(await stored());
    expect([robot_tokens.filter(({ revoked_at }) => revoked_at === null), chores]).toEqual([[], []]);
  });
}
