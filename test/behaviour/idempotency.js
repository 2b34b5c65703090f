import { expect, test } from "vitest";
import { DAY, outcome, PASSWORD, setUp } from "../support/world.js";

const input = { name: "once", scopes: ["runs:read"] };
const once = { idempotencyKey: "the-idempotency-key" };

export function idempotency() {
  test("a repeat gets the first answer with its secret, which the store never holds", async () => {
    const { owner, stored } = await setUp();
    const first = await owner.api.keys.create(input, once);
    expect(await owner.api.keys.create({ scopes: input.scopes, name: input.name }, once)).toEqual(first);
    expect(await owner.api.keys.list().all()).toHaveLength(1);
    const text = await stored();
    for (const secret of [
      first.secret.slice(-48),
      Buffer.from(first.secret).toString("hex"),
      once.idempotencyKey,
    ])
      expect(text).not.toContain(secret);
  });

  test("one key sent many times at once makes one key", async () => {
    const { owner } = await setUp();
    const made = await Promise.all(Array.from({ length: 5 }, () => owner.api.keys.create(input, once)));
    expect(new Set(made.map(({ secret }) => secret)).size).toBe(1);
    expect(await owner.api.audit.list({ type: "key.created" }).all()).toHaveLength(1);
  });

  test("another body or path is a 409", async () => {
    const { owner } = await setUp();
    await owner.api.keys.create(input, once);
    expect(await outcome(owner.api.keys.create({ ...input, name: "twice" }, once))).toBe(
      "409 idempotency_mismatch",
    );
    expect(await outcome(owner.api.datasets.create({ name: "once" }, once))).toBe("409 idempotency_mismatch");
  });

  test("it holds for one credential and 24 hours, and errors are not kept", async () => {
    const { owner, makeKey, clock } = await setUp();
    const other = await makeKey(["admin:*"]);
    const create = async ({ api }) => (await api.datasets.create({ name: "a" }, once)).dataset_id;
    expect(await outcome(owner.api.datasets.create({ name: "" }, once))).toBe("400 invalid_request");
    const first = await create(owner);
    expect(await create(other)).not.toBe(first);
    clock.advance(DAY - 1);
    expect(await create(owner)).toBe(first);
    clock.advance(1);
    expect(await create(owner)).not.toBe(first);
  });

  test("a login's access tokens count as one credential", async () => {
    const { client, owner } = await setUp();
    const before = await client().auth.signIn({ email: owner.email, password: PASSWORD });
    const first = await before.keys.create(input, once);
    expect((await (await before.auth.resume()).keys.create(input, once)).secret).toBe(first.secret);
  });

  test("a caller who is no longer permitted gets no replay", async () => {
    const { owner, makeKey } = await setUp();
    const maker = await makeKey(["keys:write", "runs:read"]);
    await maker.api.keys.create(input, once);
    await owner.api.keys.update(maker.api_key_id, { scopes: ["keys:write"] });
    expect(await outcome(maker.api.keys.create(input, once))).toBe("403 escalation_denied");
    await owner.api.keys.revoke(maker.api_key_id);
    expect(await outcome(maker.api.keys.create(input, once))).toBe("401 credential_revoked");
  });

  test("a password change can be repeated, though its current password is now wrong", async () => {
    const { auth } = (await setUp()).owner.api;
    const change = () =>
      outcome(auth.changePassword({ current_password: PASSWORD, new_password: "a new password" }, once));
    expect([await change(), await change()]).toEqual(["ok", "ok"]);
  });
}
