import { expect, test } from "vitest";
import { HOUR, MINUTE, outcome, setUp } from "../support/world.js";

export function audit() {
  test("each change is recorded, newest first, with no secret", async () => {
    const { owner, makeKey, makeRobot, client } = await setUp();
    const { keys, robots } = owner.api;
    const key = await makeKey(["runs:read"]);
    const session = await key.api.sessions.create({ user_id: "u" });
    await keys.update(key.api_key_id, { name: "b" });
    const rotated = await keys.rotate(key.api_key_id);
    await keys.revoke(key.api_key_id);
    await keys.revoke(key.api_key_id);
    const robot = await makeRobot();
    await robots.tokens.revoke(robot.user_id, robot.token_id);
    await robots.update(robot.user_id, { role: "member" });
    await robots.remove(robot.user_id);
    await outcome(client().auth.login({ email: owner.email, password: "a wrong guess" }));
    await client().auth.login({ email: owner.email, password: owner.password });

    const events = await owner.api.audit.list({ limit: 5 }).all();
    expect(events.map(({ type }) => type).reverse()).toEqual([
      ...[
        "tenant.created",
        "membership.created",
        "key.created",
        "session.created",
        "key.updated",
        "key.rotated",
        "key.revoked",
      ],
      ...[
        "robot.created",
        "robot_token.created",
        "robot_token.revoked",
        "membership.updated",
        "membership.removed",
        "login.failed",
        "login.succeeded",
      ],
    ]);
    for (const secret of [
      key.secret,
      session.token,
      rotated.secret,
      robot.token,
      owner.token,
      "a wrong guess",
    ]) {
      expect(JSON.stringify(events)).not.toContain(secret);
    }
  });

  test("an event names its actor, target and request, and can be filtered by them", async () => {
    const { owner, makeKey, call, clock, signUp } = await setUp();
    const maker = await makeKey(["admin:*"]);
    clock.advance(HOUR);
    const { body, data } = await call("POST /v1/api-keys", {
      apiKey: maker.apiKey,
      body: { name: "a", scopes: ["runs:read"] },
    });
    const event = {
      type: "key.created",
      actor_id: maker.api_key_id,
      target_id: data.api_key_id,
      request_id: body.request_id,
      created_at: "2030-01-01T01:00:00Z",
    };
    for (const filter of [
      { actor_id: event.actor_id },
      { target_id: event.target_id },
      { type: "key.created", since: new Date(clock.now()) },
    ]) {
      expect(await owner.api.audit.list(filter).all()).toMatchObject([event]);
    }
    expect(await (await signUp()).api.audit.list({ target_id: event.target_id }).all()).toEqual([]);
  });

  test("denials are recorded at most once a minute for each credential and code", async () => {
    const { owner, makeKey, clock } = await setUp();
    const { api } = await makeKey(["runs:read"]);
    const denials = async () =>
      (await owner.api.audit.list({ type: "access.denied" }).all()).map(({ details }) => details.code);
    await Promise.all([api.datasets.list(), api.datasets.list(), api.keys.list()].map(outcome));
    await outcome(api.auth.logins.list());
    expect(await denials()).toEqual(["wrong_credential_kind", "insufficient_scope"]);
    clock.advance(MINUTE);
    await outcome(api.datasets.list());
    expect(await denials()).toHaveLength(3);
  });
}
