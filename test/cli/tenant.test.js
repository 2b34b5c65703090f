import { expect } from "vitest";
import { test } from "./harness.js";

test("a key mints a session", async ({ user, server }) => {
  const env = { KEYWARD_API_KEY: server.acme.keys.search.secret };
  const { token } = await user.json("sessions create --user-id customer-42 --scopes search:query", { env });
  expect(await server.owner.as({ token }).auth.me()).toMatchObject({
    end_user_id: "customer-42",
    scopes: ["search:query"],
  });
});

test("a robot and its tokens, from creation to removal", async ({ owner, server }) => {
  const { user_id: id, role } = await owner.json("robots create --name reporter");
  expect(role).toBe("viewer");
  const { token, token_id } = await owner.json(`robots tokens create ${id} --name ci --expires 2090-01-31`);
  await owner.ok(`robots update ${id} --role member`);
  expect(await server.owner.as({ token }).auth.me()).toMatchObject({
    role: "member",
    expires_at: "2090-01-31T00:00:00Z",
  });
  expect((await owner.ok(`robots show ${id}`)).stdout).toMatch(/^Role +member$/m);

  await owner.ok(`robots tokens revoke ${id} ${token_id} --confirm`);
  expect((await owner.ok(`robots tokens list ${id}`)).stdout).toContain(
    `${token_id}\tci\trevoked\t${token.slice(-4)}\t`,
  );
  await owner.ok(`robots remove ${id} --confirm`);
  expect((await owner.ok("robots list")).stdout.match(/^usr_/gm)).toHaveLength(2);
});

test("a person is invited, joins, is promoted and is removed", async ({ owner, user }) => {
  const { token } = await owner.json("invitations create --email sam@example.com --role member");
  await user.ok(`signup --email sam@example.com --password long-enough --name Sam --invitation ${token}`);
  const [id] = /^mem_\w+(?=\tsam@example.com\tSam\tmember)/m.exec((await owner.ok("members list")).stdout);
  expect(await user.fails(5, "members list")).toContain("needs the role admin");
  await owner.ok(`members update ${id} --role Admin`);
  expect(await user.json("whoami")).toMatchObject({ tenant_name: "Acme", role: "admin" });
  await owner.ok(`members remove ${id} --confirm`);
  expect(await user.fails(4, "whoami")).toContain("was revoked");
});

test("an invitation is listed and withdrawn", async ({ owner }) => {
  const { invitation_id } = await owner.json("invitations create --email sam@example.com");
  expect((await owner.ok("invitations list")).stdout).toContain(
    `${invitation_id}\tsam@example.com\tviewer\t`,
  );
  await owner.ok(`invitations revoke ${invitation_id} --confirm`);
  expect(await owner.json("invitations list")).toEqual([]);
  expect(await owner.ok("invitations list")).toMatchObject({ stdout: "", stderr: "No open invitations.\n" });
});

test("a dataset is made, changed and deleted", async ({ owner }) => {
  const { dataset_id: id } = await owner.json("datasets create --name Drafts --description old");
  await owner.ok(["datasets", "update", id, "--name", "Final", "--description", ""]);
  expect(await owner.json(`datasets show ${id}`)).toMatchObject({ name: "Final", description: null });
  expect(await owner.json(`datasets delete ${id} --confirm`)).toEqual({ dataset_id: id, removed: true });
  await owner.fails(6, `datasets show ${id}`);
});

test.for([
  "robots remove usr_1",
  "robots tokens revoke usr_1 tok_1",
  "members remove mem_1",
  "invitations revoke inv_1",
  "datasets delete dset_legal_001",
])("`%s` sends nothing without --confirm", async (args, { owner, server }) => {
  expect(await owner.fails(2, args)).toContain("--confirm");
  expect(await server.control("requests")).toEqual([]);
});

test("usage counts requests, and audit filters events", async ({ owner, server }) => {
  const { api_key_id, secret } = server.acme.keys.search;
  await server.owner.as({ apiKey: secret }).auth.me();
  expect((await owner.ok("usage")).stdout).toContain(`${api_key_id}\tapi_key\t1\t0\t`);

  await server.owner.keys.update(api_key_id, { name: "renamed" });
  await server.owner.keys.revoke(api_key_id);
  await server.owner.keys.revoke(server.acme.keys.ingest.api_key_id);
  const actor = server.acme.users.owner.user_id;
  const { stdout } = await owner.ok(
    `audit --type key.revoked --target ${api_key_id} --actor ${actor} --since 1h`,
  );
  expect(stdout).toMatch(new RegExp(`^\\S+\tkey.revoked\t${actor}\t${api_key_id}\t.*\n$`));
  expect(await owner.json("audit --since 2090-01-01")).toEqual([]);
});

test("a list has every page, unless --limit stops it", async ({ owner, server }) => {
  await server.control("clock", { freeze: true });
  for (let batch = 0; batch < 10; batch++) {
    await Promise.all(Array.from({ length: 100 }, () => server.owner.datasets.create({ name: "bulk" })));
    await server.control("clock", { advance: "1m" });
  }
  const ids = (await owner.json("datasets list")).map(({ dataset_id }) => dataset_id);
  expect(ids).toHaveLength(1003);
  expect(new Set(ids).size).toBe(1003);
  const { stdout, stderr } = await owner.ok("datasets list --limit 2");
  expect(stdout.match(/^\w+/gm)).toEqual(ids.slice(0, 2));
  expect(stderr).toContain("Showing the first 2");
});
