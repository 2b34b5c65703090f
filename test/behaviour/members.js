import { expect, test } from "vitest";
import { DAY, failure, outcome, PASSWORD, setUp } from "../support/world.js";

const email = "guest@example.com";

function accept({ client }, { token }, as = email) {
  return client().auth.signup({ email: as, password: PASSWORD, invitation_token: token });
}

export function members() {
  test("an invitation lets its address join once, with its role", async () => {
    const world = await setUp();
    const { invitations } = world.owner.api;
    const invitation = await invitations.create({ email, role: "editor" });
    expect(await invitations.list().all()).toMatchObject([{ email, status: "pending" }]);
    expect(await outcome(accept(world, invitation, "other@example.com"))).toBe("400 invalid_request");
    const { session_token, tenant_id } = await accept(world, invitation);
    expect([tenant_id, (await world.client({ token: session_token }).auth.me()).role]).toEqual([
      world.owner.tenant_id,
      "editor",
    ]);
    expect((await failure(accept(world, invitation))).message).toContain("already used");
    expect(await invitations.list().all()).toEqual([]);
  });

  test("an invitation ends when it is revoked, or after 7 days", async () => {
    const world = await setUp();
    const { invitations } = world.owner.api;
    const [revoked, late] = [
      await invitations.create({ email, role: "viewer" }),
      await invitations.create({ email, role: "viewer" }),
    ];
    expect((await invitations.revoke(revoked.invitation_id)).status).toBe("revoked");
    expect((await failure(accept(world, revoked))).message).toContain("revoked");
    world.clock.advance(7 * DAY);
    expect((await failure(accept(world, late))).message).toContain("expired");
  });

  test("joining voids the address's other invitations, so a removed member cannot come back", async () => {
    const world = await setUp();
    const { invitations, members } = world.owner.api;
    const stranger = await world.signUp();
    const spare = await invitations.create({ email, role: "admin" });
    const elsewhere = await stranger.api.invitations.create({ email, role: "viewer" });
    await invitations.create({ email: "other@example.com", role: "viewer" });
    const { user_id } = await accept(world, await invitations.create({ email, role: "viewer" }));
    const member = (await members.list().all()).find((one) => one.user_id === user_id);
    await members.remove(member.membership_id);
    expect((await failure(accept(world, spare))).message).toContain("revoked");
    expect(await invitations.list().all()).toMatchObject([{ email: "other@example.com" }]);
    expect(await outcome(accept(world, elsewhere))).toBe("ok");
  });

  test.each(["demoting", "removing"])("%s an inviter voids their open invitations", async (act) => {
    const world = await setUp();
    const { members } = world.owner.api;
    const admin = await world.addMember("admin");
    const invitation = await admin.api.invitations.create({ email, role: "admin" });
    await (act === "removing"
      ? members.remove(admin.membership_id)
      : members.update(admin.membership_id, { role: "editor" }));
    expect(await outcome(accept(world, invitation))).toBe("400 invalid_request");
  });

  test("owner is never assigned, demoted or removed", async () => {
    const { owner, addMember } = await setUp();
    const admin = await addMember("admin");
    const [{ membership_id }] = await owner.api.members.list().all();
    expect(await outcome(owner.api.members.update(admin.membership_id, { role: "owner" }))).toBe(
      "400 invalid_request",
    );
    expect(await outcome(owner.api.invitations.create({ email, role: "owner" }))).toBe("400 invalid_request");
    for (const { api } of [owner, admin]) {
      expect(await outcome(api.members.update(membership_id, { role: "admin" }))).toBe(
        "403 escalation_denied",
      );
      expect(await outcome(api.members.remove(membership_id))).toBe("403 escalation_denied");
    }
  });

  test("a login and its JWT have the role as it is now", async () => {
    const { owner, addMember, client } = await setUp();
    const admin = await addMember("admin");
    const browser = await client().auth.signIn({ email: admin.email, password: PASSWORD });
    await owner.api.members.update(admin.membership_id, { role: "viewer" });
    for (const api of [admin.api, browser]) {
      expect(await failure(api.members.list())).toMatchObject({
        code: "insufficient_role",
        message: expect.stringContaining("admin"),
      });
    }
  });

  test("removal ends the user's logins, and the standard keys that they made live on", async () => {
    const { owner, addMember, makeKey, client } = await setUp();
    const editor = await addMember("editor");
    const key = await makeKey(["runs:read"], {}, editor);
    await owner.api.members.remove(editor.membership_id);
    expect(await outcome(editor.api.auth.me())).toBe("401 credential_revoked");
    expect(await outcome(client().auth.login({ email: editor.email, password: PASSWORD }))).toBe(
      "401 invalid_login",
    );
    expect(await outcome(key.api.auth.me())).toBe("ok");
  });
}
