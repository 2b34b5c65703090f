import { chmodSync, existsSync, statSync } from "node:fs";
import { expect } from "vitest";
import { OWNER, test } from "./harness.js";

const storedSecret = (user, url) => JSON.parse(user.stored()).profiles.default.credentials[url].secret;

test("a password login is stored, used, and ended by logout", async ({ user, server }) => {
  expect(await user.fails(4, "whoami")).toContain("keyward login");
  const login = await user.ok(["login", ...OWNER, "-o", "json"]);
  const token = storedSecret(user, server.url);
  expect(JSON.parse(login.stdout)).toMatchObject({
    url: server.url,
    user_id: server.acme.users.owner.user_id,
  });
  expect(login.stdout + login.stderr).not.toContain(token);
  expect(user.stored()).not.toContain('"pass"');
  expect((await user.ok("whoami")).stdout).toMatch(/^Email +owner@example.com$/m);

  await user.ok("logout");
  expect(user.stored()).not.toContain(token);
  await expect(server.owner.as({ token }).auth.me()).rejects.toMatchObject({ code: "credential_revoked" });
  expect(await user.json("logout")).toMatchObject({ removed: false });
});

test("a file that was 0644 is 0600 after every write", async ({ user }) => {
  user.write("credentials.json", "");
  for (const args of [["login", ...OWNER], ["logout"]]) {
    chmodSync(user.file, 0o644);
    await user.ok(args);
    expect(statSync(user.file).mode & 0o777).toBe(0o600);
  }
});

test("logout while the server is down forgets the login, and reports the failure", async ({
  user,
  other,
}) => {
  user.env.KEYWARD_API_URL = other.url;
  await user.ok(["login", ...OWNER]);
  const token = storedSecret(user, other.url);
  await other.stop();
  expect(await user.fails(9, "whoami")).toContain(`Cannot reach ${other.url} (connection refused)`);
  expect(user.stored()).toContain(token);

  expect(await user.fails(9, "logout")).toMatch(/login is removed, but it stays valid.*Cannot reach/);
  expect(user.stored()).not.toContain(token);
});

test("an expired login says to log in again, is kept, and can be logged out of", async ({ user, server }) => {
  await user.ok(["login", ...OWNER, "--profile", "work"]);
  const before = user.stored();
  await server.control("clock", { advance: "8d" });
  expect(await user.fails(4, "keys list --profile work")).toContain(
    "has expired. Run `keyward login --profile work`",
  );
  expect(user.stored()).toBe(before);
  expect(await user.json("logout --profile work")).toMatchObject({ removed: true });
});

test("a key logs in, and logout does not revoke it", async ({ user, server }) => {
  const { secret, api_key_id } = server.acme.keys.search;
  await user.ok(["login", "--api-key", ` ${secret}\n`]);
  expect(await user.json("whoami")).toMatchObject({ kind: "api_key", credential_id: api_key_id });
  expect(await user.fails(5, "keys list")).toContain("needs the scope keys:write");
  expect((await user.ok("logout")).stderr).toContain("not revoked");
  expect((await server.owner.keys.get(api_key_id)).status).toBe("active");
});

test("a token logs in from the line or from stdin", async ({ user, server }) => {
  const { viewer, member } = server.acme.robots;
  await user.ok(["login", "--token", viewer.token]);
  expect(storedSecret(user, server.url)).toBe(viewer.token);
  await user.ok("login --token", { input: `${member.token}\n` });
  expect(await user.json("whoami")).toMatchObject({ kind: "robot", role: "member" });
});

test("a refused login leaves the stored one alone", async ({ user }) => {
  await user.ok(["login", ...OWNER]);
  const before = user.stored();
  expect(await user.fails(4, "login --email owner@example.com --password wrong")).toContain(
    "password is wrong",
  );
  expect(await user.fails(4, "login --api-key ipto_unknown")).toContain("refused, and not stored");
  expect(await user.fails(2, ["login", "--api-key", '"ipto_quoted"'])).toMatch(
    /^error: The API key has quotes/,
  );
  expect(user.stored()).toBe(before);
});

test.for([
  ["no line end", "pass"],
  ["CRLF and a byte-order mark", "\ufeffpass\r\n"],
  ["UTF-16", Buffer.from("\ufeffpass\r\n", "utf16le")],
  ["further lines", "pass\nurl: example.com\n"],
])("--password-stdin reads a password with %s", async ([, input], { user }) => {
  const { stderr } = await user.ok("login --email owner@example.com --password-stdin", { input });
  expect(stderr).toContain("Logged in");
});

test("stdin that is closed, endless or silent never hangs a login", async ({ user }) => {
  const args = "login --email owner@example.com --password-stdin";
  const silent = user.fails(2, args);
  expect(await user.fails(2, args, { input: "" })).toContain("it is empty");
  expect(await user.fails(2, args, { input: "x".repeat(2 ** 21) })).toContain("larger than 1 MiB");
  expect(await user.fails(2, "login")).toContain("--password-stdin");
  expect(await user.fails(2, "login --email owner@example.com")).toContain("--password-stdin");
  expect(await silent).toContain("did not end within 10 seconds");
  expect(existsSync(user.file)).toBe(false);

  const leftOpen = user.start(args);
  leftOpen.child.stdin.write("pass\n");
  expect((await leftOpen.done).code).toBe(0);
});

test("signup makes a tenant, and keeps a password that looks like a flag", async ({ user, server }) => {
  const password = "--url= spaced ";
  await user.ok(["signup", "--email", "new@example.org", "--password", password, "--tenant", "-Vandelay"]);
  expect(await user.json("whoami")).toMatchObject({ role: "owner", tenant_name: "-Vandelay" });
  await expect(server.owner.auth.login({ email: "new@example.org", password })).resolves.toHaveProperty(
    "user_id",
  );
  expect(await user.fails(7, "signup --email new@example.org --password long-enough")).toContain(
    "log in instead",
  );
});

test("login says so when a variable will hide it", async ({ owner }) => {
  expect((await owner.ok(["login", ...OWNER])).stderr).toContain("KEYWARD_TOKEN is set");
});

test("a placeholder does not become a new account's password", async ({ user, server }) => {
  const line = await user.fails(2, "signup --email new@example.com --password-stdin", {
    input: "$" + "{PASSWORD}\n",
  });
  expect(line).toContain("The password has a placeholder");
  expect(await server.control("requests")).toEqual([]);
});
