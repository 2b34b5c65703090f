import { expect, test } from "vitest";
import { SEARCH, setUpBudgets, statusOf } from "../support/budgets.js";
import { DAY, MINUTE } from "../support/world.js";

const REVOKED = "credential_revoked";

/** key → top → middle → leaf, and key → other. */
async function setUp(options) {
  const world = await setUpBudgets(options);
  const key = await world.makeKey(SEARCH);
  const top = await world.mint(key, { name: "top", delegable: true, credits: 10 });
  const middle = await world.mint(top, { name: "middle", delegable: true });
  const leaf = await world.mint(middle, { name: "leaf" });
  const other = await world.mint(key, { name: "other" });
  return {
    ...world,
    key,
    top,
    middle,
    leaf,
    other,
    revoke: (by, { id }) => world.send(by, `DELETE /v1/sessions/${id}`),
    states: (...holders) => Promise.all(holders.map((holder) => world.spend(holder, 0))),
    namesOf: async (holder, query) => (await world.sessionsOf(holder, query)).map(({ name }) => name),
  };
}

export function sessionTrees() {
  test("renewing keeps the id and what was spent, and the old token lasts as long as it would have", async () => {
    const { key, top, renew, spend, states, clock } = await setUp();
    await spend(top, 7);
    clock.advance(10 * MINUTE);
    const renewed = await renew(key, top);
    expect(renewed).toMatchObject({ id: top.id, expires_at: "2030-01-01T00:25:00Z" });
    expect(await states(top, renewed)).toEqual(["ok", "ok"]);
    clock.advance(5 * MINUTE);
    expect(await states(top, renewed)).toEqual(["credential_expired", "ok"]);
    expect([await spend(renewed, 4), await spend(renewed, 3)]).toEqual(["credits_exhausted", "ok"]);
  });

  test("an expired tree is renewed from the top, for 30 days", async () => {
    const { key, top, middle, other, renew, tryRenew, spend, clock } = await setUp();
    await spend(middle, 10);
    clock.advance(30 * DAY);
    const renewed = await renew(await renew(key, top), middle);
    expect([renewed.id, await spend(renewed, 0), await spend(renewed, 1)]).toEqual([
      middle.id,
      "ok",
      "credits_exhausted",
    ]);
    clock.advance(15 * MINUTE);
    expect(await statusOf(tryRenew(key, other))).toBe("404 not_found");
  });

  test("only its parent renews a session", async () => {
    const { key, top, middle, leaf, tryRenew, makeKey } = await setUp();
    const admin = await makeKey(["admin:*"]);
    for (const [by, session] of [
      [key, middle],
      [top, leaf],
      [top, top],
      [middle, top],
      [admin, top],
    ])
      expect(await statusOf(tryRenew(by, session))).toBe("404 not_found");
  });

  test("a tree ends with the secret that minted it, and the new secret renews it", async () => {
    const { key, top, middle, renew, states, owner } = await setUp();
    const rotated = await owner.api.keys.rotate(key.api_key_id, { grace_seconds: 0 });
    const newTop = await renew(rotated, top);
    expect(await states(top, middle, newTop, await renew(newTop, middle))).toEqual([
      "credential_expired",
      "credential_expired",
      "ok",
      "ok",
    ]);
  });

  test("revoking ends the subtree for good, and no more", async () => {
    const { key, top, middle, leaf, other, revoke, states, tryRenew, namesOf, sessionsOf } = await setUp();
    expect((await revoke(top, middle)).data).toMatchObject({ id: middle.id, status: "revoked" });
    expect(await states(top, middle, leaf, other)).toEqual(["ok", REVOKED, REVOKED, "ok"]);
    expect(await statusOf(tryRenew(top, middle))).toBe("409 conflict");
    expect(await statusOf(revoke(top, middle))).toBe("200");
    expect(await namesOf(key)).toEqual(["top", "other"]);
    expect((await sessionsOf(key, "?status=all")).map(({ status }) => status)).toEqual([
      "active",
      "revoked",
      "revoked",
      "active",
    ]);
  });

  test("a session is revoked by itself, an ancestor or keys:write, and hidden from the rest", async () => {
    const { key, top, middle, leaf, other, revoke, makeKey, signUp, addMember } = await setUp();
    for (const by of [leaf, other, await makeKey(SEARCH), await addMember("viewer"), await signUp()])
      expect(await statusOf(revoke(by, middle))).toBe("404 not_found");
    for (const [by, session] of [
      [leaf, leaf],
      [key, middle],
      [await makeKey(["keys:write"]), top],
    ])
      expect(await statusOf(revoke(by, session))).toBe("200");
  });

  test("revoking a wide tree adds one event and changes one row", async () => {
    const { top, key, mint, revoke, states, stored } = await setUp();
    const children = await Promise.all(Array.from({ length: 30 }, () => mint(top)));
    const before = JSON.parse(await stored());
    await revoke(key, top);
    const after = JSON.parse(await stored());
    expect(after.sessions.filter(({ revoked_at }) => revoked_at !== null)).toHaveLength(1);
    expect(after.audit_events.length - before.audit_events.length).toBe(1);
    expect(new Set(await states(...children))).toEqual(new Set([REVOKED]));
  });

  test("a leaked token ends with the session's descendants, and the parent can still renew", async () => {
    const { key, top, middle, leaf, backend, renew, tryRenew, mint, states, spend } = await setUp();
    await spend(leaf, 9);
    expect(await backend.admin.revokeBySecret(top.token)).toBe(top.id);
    const renewed = await renew(key, top);
    const child = await mint(renewed);
    await backend.admin.revokeBySecret(top.token);
    expect(await states(top, middle, leaf, renewed, child)).toEqual([REVOKED, REVOKED, REVOKED, "ok", "ok"]);
    expect(await statusOf(tryRenew(renewed, middle))).toBe("409 conflict");
    expect(await spend(child, 2)).toBe("credits_exhausted");
  });

  test("a list shows one's descendants, or with keys:write those of a key", async () => {
    const { key, top, middle, leaf, namesOf, sessionsOf, owner, send, makeKey, signUp } = await setUp();
    const ofKey = `?key_id=${key.api_key_id}`;
    expect(await namesOf(owner, ofKey)).toEqual(["top", "middle", "leaf", "other"]);
    expect([await namesOf(top), await namesOf(middle, ofKey), await namesOf(leaf)]).toEqual([
      ["middle", "leaf"],
      ["leaf"],
      [],
    ]);
    expect((await sessionsOf(key)).map(({ parent_id }) => parent_id)).toEqual([
      null,
      top.id,
      middle.id,
      null,
    ]);
    expect(await statusOf(send(await makeKey(SEARCH), `GET /v1/sessions${ofKey}`))).toBe(
      "403 insufficient_scope",
    );
    expect(await statusOf(send(await signUp(), `GET /v1/sessions${ofKey}`))).toBe("404 not_found");
    expect(await statusOf(send(owner, "GET /v1/sessions"))).toBe("400 invalid_request");
  });

  test("its pages skip what has ended, and repeat nothing", async () => {
    const { key, top, mint, revoke, send } = await setUp();
    await mint(key, { name: "last" });
    await revoke(key, top);
    const first = await send(key, "GET /v1/sessions?limit=1");
    const second = await send(key, `GET /v1/sessions?limit=1&cursor=${first.body.next_cursor}`);
    expect([first.data[0].name, second.data[0].name, second.body.next_cursor]).toEqual([
      "other",
      "last",
      null,
    ]);
  });
}
