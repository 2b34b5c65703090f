import { expect, test } from "vitest";
import { outcome, setUp } from "../support/world.js";

const personal = { kind: "personal" };

export function personalKeys() {
  test("any human manages their own without keys:write", async () => {
    const { addMember, makeKey } = await setUp();
    const viewer = await addMember("viewer");
    const other = await makeKey(["runs:read"]);
    const key = await makeKey(undefined, personal, viewer);
    expect(key).toMatchObject({
      secret: expect.stringMatching(/^tp_[0-9a-f]{32}$/),
      user_id: viewer.user_id,
    });
    expect(key.scopes).toEqual([
      "datasets:read",
      "search:query",
      "runs:read",
      "context:documents",
      "context:calendar",
      "context:finance",
    ]);
    expect(await viewer.api.keys.list().all()).toMatchObject([{ api_key_id: key.api_key_id }]);
    expect(await outcome(viewer.api.keys.rotate(key.api_key_id))).toBe("ok");
    expect(await outcome(viewer.api.keys.revoke(key.api_key_id))).toBe("ok");

    expect(await outcome(makeKey(["runs:read"], {}, viewer))).toBe("403 insufficient_role");
    expect(await outcome(makeKey(["runs:write"], personal, viewer))).toBe("403 escalation_denied");
    expect(await outcome(viewer.api.keys.revoke(other.api_key_id))).toBe("403 insufficient_role");
  });

  test("its scopes are cut to its user's role now, and it ends with the user", async () => {
    const { addMember, makeKey, owner } = await setUp();
    const member = await addMember("member");
    const key = await makeKey(["runs:read", "runs:write"], personal, member);
    const standard = await makeKey(["runs:write"]);
    await owner.api.members.update(member.membership_id, { role: "viewer" });
    expect(await key.api.auth.me()).toMatchObject({
      scopes: ["runs:read"],
      role: null,
      user_id: member.user_id,
    });
    await owner.api.members.remove(member.membership_id);
    expect([await outcome(key.api.auth.me()), await outcome(standard.api.auth.me())]).toEqual([
      "401 credential_revoked",
      "ok",
    ]);
  });

  test("an admin sees and revokes another's, but nobody else changes or rotates it", async () => {
    const { addMember, makeKey, owner } = await setUp();
    const editor = await addMember("editor");
    const { api_key_id } = await makeKey(undefined, personal, await addMember("member"));
    expect(await outcome(editor.api.keys.get(api_key_id))).toBe("404 not_found");
    expect(await outcome(owner.api.keys.get(api_key_id))).toBe("ok");
    expect(await outcome(owner.api.keys.rotate(api_key_id))).toBe("403 escalation_denied");
    expect(await outcome(owner.api.keys.update(api_key_id, { name: "mine" }))).toBe("403 escalation_denied");
    expect(await outcome(makeKey(["runs:read"], personal, await makeKey(["admin:*"])))).toBe(
      "403 wrong_credential_kind",
    );
    expect((await owner.api.keys.revoke(api_key_id)).status).toBe("revoked");
  });

  test("the operator makes, lists and revokes them", async () => {
    const { backend, client, owner } = await setUp();
    const { admin } = backend;
    const { secret, api_key_id } = await admin.createPersonalKey(owner.user_id, { name: "laptop" });
    expect((await client({ apiKey: secret }).auth.me()).email).toBe(owner.email);
    expect([await admin.revokeBySecret(secret), await admin.revokeBySecret("tp_unknown")]).toEqual([
      api_key_id,
      null,
    ]);
    expect(await admin.listUserKeys(owner.user_id)).toMatchObject([
      { api_key_id, name: "laptop", status: "revoked" },
    ]);
    expect(await outcome(admin.createPersonalKey("usr_none", { name: "a" }))).toBe("404 not_found");
  });

  test("the operator cannot give one a scope that its user lacks", async () => {
    const { backend, addMember } = await setUp();
    const { user_id } = await addMember("viewer");
    const make = (scopes) => outcome(backend.admin.createPersonalKey(user_id, { name: "laptop", scopes }));
    expect(await make(["runs:read", "keys:write"])).toBe("400 invalid_request");
    expect(await make(["admin:*"])).toBe("400 invalid_request");
    expect(await backend.admin.listUserKeys(user_id)).toEqual([]);
    expect(await make(["runs:read", "usage:read"])).toBe("ok");
  });
}
