import { expect, test } from "vitest";
import { DAY, failure, outcome, PASSWORD, setUp } from "../support/world.js";

export function logins() {
  test("signing up makes a tenant and its owner", async () => {
    const { call, client } = await setUp();
    const body = { email: "New@Example.com", password: PASSWORD, display_name: "New", tenant_name: "Lab" };
    const { status, data, headers } = await call("POST /v1/auth/signup", { body });
    expect([status, headers.get("cache-control")]).toEqual([201, "no-store"]);
    expect(data).toMatchObject({
      session_token: expect.stringMatching(/^sess_/),
      expires_at: "2030-01-08T00:00:00Z",
    });
    expect(await client({ token: data.session_token }).auth.me()).toMatchObject({
      kind: "login",
      role: "owner",
      user_id: data.user_id,
      tenant_id: data.tenant_id,
      email: "new@example.com",
      display_name: "New",
      tenant_name: "Lab",
    });
  });

  test("two signups with one email at once make one user", async () => {
    const { client, count } = await setUp();
    const signUp = (email) => outcome(client().auth.signup({ email, password: PASSWORD }));
    const results = await Promise.all([signUp("twin@example.com"), signUp("TWIN@example.com")]);
    expect(results.sort()).toEqual(["409 conflict", "ok"]);
    expect([await count("users"), await count("tenants")]).toEqual([2, 2]);
  });

  test("a new password has 8 to 1,024 characters, and login checks no length", async () => {
    const { auth } = (await setUp()).client();
    const signUp = (length) =>
      outcome(auth.signup({ email: `p${length}@example.com`, password: "a".repeat(length) }));
    expect(await Promise.all([7, 8, 1024, 1025].map(signUp))).toEqual([
      "400 invalid_request",
      "ok",
      "ok",
      "400 invalid_request",
    ]);
    expect(await outcome(auth.login({ email: "p8@example.com", password: "a" }))).toBe("401 invalid_login");
  });

  test("a wrong password and an unknown account look the same", async () => {
    const { client, owner } = await setUp();
    const wrong = await failure(client().auth.login({ email: owner.email, password: "not the one" }));
    const unknown = await failure(
      client().auth.login({ email: "nobody@example.com", password: "not the one" }),
    );
    expect([wrong.status, wrong.code]).toEqual([401, "invalid_login"]);
    expect([unknown.status, unknown.code, unknown.message]).toEqual([
      wrong.status,
      wrong.code,
      wrong.message,
    ]);
  });

  test("a login token lasts 7 days from issue, however much it is used", async () => {
    const { owner, clock } = await setUp();
    clock.advance(7 * DAY - 1);
    expect(await outcome(owner.api.auth.me())).toBe("ok");
    clock.advance(1);
    expect(await outcome(owner.api.auth.me())).toBe("401 credential_expired");
  });

  test("logging out ends that login and no other", async () => {
    const { client, owner } = await setUp();
    const { session_token } = await client().auth.login({ email: owner.email, password: owner.password });
    await owner.api.auth.logout();
    expect(await outcome(owner.api.auth.me())).toBe("401 credential_revoked");
    expect(await outcome(client({ token: session_token }).auth.me())).toBe("ok");
  });

  test("a user lists and ends their own logins only", async () => {
    const { client, owner, addMember } = await setUp();
    const admin = await addMember("admin");
    const second = await client().auth.signIn({ email: owner.email, password: owner.password });
    const listed = await owner.api.auth.logins.list().all();
    expect(listed.map(({ kind, current }) => [kind, current])).toEqual([
      ["token", true],
      ["cookie", false],
    ]);

    expect(await outcome(admin.api.auth.logins.revoke(listed[1].login_id))).toBe("404 not_found");
    await owner.api.auth.logins.revoke(listed[1].login_id);
    expect(await outcome(second.auth.me())).toBe("401 credential_revoked");
    expect(await owner.api.auth.logins.list().all()).toHaveLength(1);
  });

  test("changing the password needs the current one, and ends the other logins", async () => {
    const { client, owner } = await setUp();
    const { email } = owner;
    const other = await client().auth.signIn({ email, password: PASSWORD });
    const change = (current_password) =>
      owner.api.auth.changePassword({ current_password, new_password: "a new password" });
    expect(await outcome(change("a guess"))).toBe("401 invalid_login");
    expect(await outcome(other.auth.me())).toBe("ok");

    await change(PASSWORD);
    expect(await outcome(other.auth.me())).toBe("401 credential_revoked");
    expect(await outcome(owner.api.auth.me())).toBe("ok");
    expect(await outcome(client().auth.login({ email, password: PASSWORD }))).toBe("401 invalid_login");
    expect(await outcome(client().auth.login({ email, password: "a new password" }))).toBe("ok");
  });

  test("the operator's setPassword ends every login", async () => {
    const { backend, client, owner } = await setUp();
    await backend.admin.setPassword(owner.email, "from the operator");
    expect(await outcome(owner.api.auth.me())).toBe("401 credential_revoked");
    expect(await outcome(client().auth.login({ email: owner.email, password: "from the operator" }))).toBe(
      "ok",
    );
  });

  test("a route that needs no credential ignores a stale one", async () => {
    const { call, owner } = await setUp();
    await owner.api.auth.logout();
    const body = { email: owner.email, password: owner.password };
    expect((await call("POST /v1/auth/login", { token: owner.token, body })).status).toBe(200);
  });

  test("the store holds a password only as salted scrypt", async () => {
    const { signUp, stored } = await setUp();
    await signUp();
    const text = await stored();
    expect(text).not.toContain(PASSWORD);
    expect(new Set(text.match(/\$scrypt\$[^"]+/g)).size).toBe(2);
  });
}
