// Once a leak is dealt with, nothing that came of the leaked secret may still let anyone in.
import { expect, test } from "vitest";
import { outcome, PASSWORD, setUp } from "../support/world.js";

const email = "guest@example.com";
const accept = (world, { token }) =>
  outcome(world.client().auth.signup({ email, password: PASSWORD, invitation_token: token }));

test.each(["standard", "personal"])(
  "revoking a %s key voids its invitations, and no others",
  async (kind) => {
    const world = await setUp();
    const key = await world.makeKey(["admin:*"], { kind });
    const byKey = await key.api.invitations.create({ email, role: "admin" });
    const byOwner = await world.owner.api.invitations.create({ email, role: "viewer" });
    await world.owner.api.keys.revoke(key.api_key_id);
    expect([await accept(world, byKey), await accept(world, byOwner)]).toEqual(["400 invalid_request", "ok"]);
  },
);

test("revokeBySecret voids an invitation", async () => {
  const world = await setUp();
  const invitation = await world.owner.api.invitations.create({ email, role: "admin" });
  expect(await world.backend.admin.revokeBySecret(`${invitation.token}\n`)).toBe(invitation.invitation_id);
  expect(await accept(world, invitation)).toBe("400 invalid_request");
});

test("revokeBySecret ends the login of an access token, even an expired one", async () => {
  const { backend, call, clock, owner } = await setUp();
  const { data, cookie } = await call("POST /v1/auth/token", {
    body: { email: owner.email, password: PASSWORD },
  });
  clock.advance("16m");
  expect(await backend.admin.revokeBySecret(data.access_token)).toMatch(/^login_/);
  expect((await call("POST /v1/auth/refresh", { cookie })).code).toBe("credential_revoked");
  expect(await outcome(owner.api.auth.me())).toBe("ok");
});

test("revokeBySecret ends a session and leaves its key", async () => {
  const { backend, makeKey } = await setUp();
  const key = await makeKey(["runs:read"]);
  const { token } = await key.api.sessions.create({ user_id: "u" });
  await backend.admin.revokeBySecret(token);
  expect((await backend.verify(token)).code).toBe("credential_revoked");
  expect((await backend.verify(key.secret)).valid).toBe(true);
});

test("revokeBySecret does not take an unset variable for an unknown secret", async () => {
  const { backend } = await setUp();
  expect(await outcome(backend.admin.revokeBySecret(undefined))).toBe("400 invalid_request");
});
