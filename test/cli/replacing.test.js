import { expect } from "vitest";
import { outcome } from "../support/world.js";
import { OWNER, test } from "./harness.js";

const storedSecret = (user, { url }) => JSON.parse(user.stored()).profiles.default.credentials[url].secret;
const standing = ({ owner }, token) => outcome(owner.as({ token }).auth.me());

test.for([
  ["a login", () => ["login", ...OWNER]],
  ["a key", ({ acme }) => ["login", "--api-key", acme.keys.search.secret]],
  ["a signup", () => ["signup", "--email", "new@example.org", "--password", "long enough"]],
])("a login that is replaced by %s is ended", async ([, next], { user, server }) => {
  await user.ok(["login", ...OWNER]);
  const first = storedSecret(user, server);
  await user.ok(next(server));
  expect(await standing(server, first)).toBe("401 credential_revoked");
  await user.ok("whoami");
});

test("a login that is stored again, or that a variable is using, goes on", async ({ user, server }) => {
  await user.ok(["login", ...OWNER]);
  const token = storedSecret(user, server);
  await user.ok(["login", "--token", token]);
  await user.ok(["login", ...OWNER], { env: { KEYWARD_TOKEN: token } });
  expect(await standing(server, token)).toBe("ok");
});

test("a login that cannot be ended is kept, with the command that ends it", async ({ user, server }) => {
  await user.ok(["login", ...OWNER]);
  const first = storedSecret(user, server);
  await server.control("faults", { operation: "logout", status: 503, times: 3 });
  const [, command] = /Run `keyward (.*)`/.exec((await user.ok(["login", ...OWNER])).stderr);
  expect(await standing(server, first)).toBe("ok");
  await user.ok(command);
  expect(await standing(server, first)).toBe("401 credential_revoked");
  await user.ok("whoami");
});

test("a key that is replaced is kept in a profile of its own, unless by its own next secret", async ({
  user,
  server,
}) => {
  const { secret, api_key_id } = server.acme.keys.search;
  await user.ok(["login", "--api-key", secret]);
  await user.ok(["login", "--api-key", (await server.owner.keys.rotate(api_key_id)).secret]);
  expect(await user.json("profiles")).toHaveLength(1);
  expect((await user.ok(["login", ...OWNER])).stderr).toContain(`kept in profile "${api_key_id}"`);
  expect(await user.json(`whoami --profile ${api_key_id}`)).toMatchObject({ credential_id: api_key_id });
});
