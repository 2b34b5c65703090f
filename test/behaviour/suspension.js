import { expect, test } from "vitest";
import { SEARCH, setUpBudgets } from "../support/budgets.js";
import { outcome, PASSWORD } from "../support/world.js";

export function suspension() {
  test("a suspended key and its sessions are refused until it is resumed, and lists still show it", async () => {
    const { makeKey, mint, spend, owner, sessionsOf } = await setUpBudgets();
    const [key, other] = [await makeKey(SEARCH), await makeKey(SEARCH)];
    const session = await mint(key);
    const { keys, audit } = owner.api;
    const listed = async (status) => (await keys.list({ status }).all()).map(({ api_key_id }) => api_key_id);

    expect(await keys.update(key.api_key_id, { suspended: true })).toMatchObject({
      status: "suspended",
      suspended: true,
      is_active: false,
    });
    expect([await spend(key), await spend(session)]).toEqual([
      "credential_suspended",
      "credential_suspended",
    ]);
    expect([await listed(), await listed("suspended"), await listed("active")]).toEqual([
      [key.api_key_id, other.api_key_id],
      [key.api_key_id],
      [other.api_key_id],
    ]);
    expect(await sessionsOf(owner, `?key_id=${key.api_key_id}`)).toMatchObject([{ status: "suspended" }]);

    await keys.update(key.api_key_id, { suspended: false });
    expect([await spend(key), await spend(session)]).toEqual(["ok", "ok"]);
    const { data } = await audit.list({ target_id: key.api_key_id, actor_id: owner.user_id });
    expect(data.map(({ type }) => type)).toEqual(["key.resumed", "key.suspended", "key.created"]);
  });

  test("suspending needs no cover, and resuming or any other change does", async () => {
    const { makeKey } = await setUpBudgets();
    const [{ api }, { api_key_id }] = [await makeKey(["keys:write"]), await makeKey(["admin:*"])];
    const update = (input) => outcome(api.keys.update(api_key_id, input));
    expect(await update({ suspended: true, name: "mine" })).toBe("403 escalation_denied");
    expect(await update({ suspended: true })).toBe("ok");
    expect(await update({ suspended: false })).toBe("403 escalation_denied");
  });

  test("a suspended key can be rotated and revoked, and a revoked one cannot be resumed", async () => {
    const { makeKey, owner, spend } = await setUpBudgets();
    const { api_key_id } = await makeKey(SEARCH);
    const { keys } = owner.api;
    await keys.update(api_key_id, { suspended: true });
    expect(await spend(await keys.rotate(api_key_id))).toBe("credential_suspended");
    expect((await keys.revoke(api_key_id)).status).toBe("revoked");
    expect(await outcome(keys.update(api_key_id, { suspended: false }))).toBe("409 conflict");
  });

  test("its invitations wait with it", async () => {
    const { makeKey, owner, client } = await setUpBudgets();
    const key = await makeKey(["admin:*"]);
    const email = "new@example.com";
    const { token } = await key.api.invitations.create({ email, role: "admin" });
    const join = () => outcome(client().auth.signup({ email, password: PASSWORD, invitation_token: token }));
    await owner.api.keys.update(key.api_key_id, { suspended: true });
    expect(await join()).toBe("400 invalid_request");
    await owner.api.keys.update(key.api_key_id, { suspended: false });
    expect(await join()).toBe("ok");
  });
}
