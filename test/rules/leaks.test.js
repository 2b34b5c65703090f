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

/** A key, its delegable session `parent`, and that one's `child`. */
async function setUpTree() {
  const world = await setUp();
  const key = await world.makeKey(["runs:read"]);
  const mint = async (token, input) =>
    (await world.call("POST /v1/sessions", { token, body: { user_id: "u", delegable: true, ...input } }))
      .body;
  const renew = (token, { id }) => world.call(`POST /v1/sessions/${id}/renew`, { token });
  const stateOf = async ({ token }) => (await world.backend.verify(token)).code ?? "valid";
  const parent = await mint(key.secret, { ttl_seconds: 60 });
  return { ...world, key, parent, child: await mint(parent.token), mint, renew, stateOf };
}

test("what a leaked session minted stays ended when the session is renewed", async () => {
  const { backend, key, parent, child, mint, renew, stateOf } = await setUpTree();
  const grandchild = await mint(child.token);
  await backend.admin.revokeBySecret(parent.token);
  const renewed = (await renew(key.secret, parent)).body;

  expect(await stateOf(renewed)).toBe("valid");
  for (const ended of [parent, child, grandchild]) expect(await stateOf(ended)).toBe("credential_revoked");
  expect((await renew(renewed.token, child)).code).toBe("conflict");
  expect(await stateOf(await mint(renewed.token))).toBe("valid");
});

test("revokeBySecret of an expired token ends what it minted, which a renewal would keep", async () => {
  const { backend, clock, key, parent, child, renew } = await setUpTree();
  clock.advance("2m");
  await backend.admin.revokeBySecret(parent.token);
  const renewed = (await renew(key.secret, parent)).body;
  expect((await renew(renewed.token, child)).code).toBe("conflict");
});

test("what a rotated-out secret minted stays ended when the new secret renews its session", async () => {
  const { owner, key, parent, child, renew, stateOf } = await setUpTree();
  const { secret } = await owner.api.keys.rotate(key.api_key_id, { grace_seconds: 0 });
  expect(await stateOf((await renew(secret, parent)).body)).toBe("valid");
  for (const ended of [parent, child]) expect(await stateOf(ended)).not.toBe("valid");
});

test("resuming a key does not bring back what was revoked while it was suspended", async () => {
  const { backend, owner, key, parent, child, stateOf } = await setUpTree();
  await owner.api.keys.update(key.api_key_id, { suspended: true });
  await backend.admin.revokeBySecret(parent.token);
  await owner.api.keys.update(key.api_key_id, { suspended: false });
  for (const ended of [parent, child]) expect(await stateOf(ended)).toBe("credential_revoked");
});

test("a suspended key's invitation waits until the key is resumed", async () => {
  const world = await setUp();
  const key = await world.makeKey(["admin:*"]);
  const invitation = await key.api.invitations.create({ email, role: "admin" });
  await world.owner.api.keys.update(key.api_key_id, { suspended: true });
  expect(await accept(world, invitation)).toBe("400 invalid_request");
  await world.owner.api.keys.update(key.api_key_id, { suspended: false });
  expect(await accept(world, invitation)).toBe("ok");
});
