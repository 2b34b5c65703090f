import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { outcome } from "../support/world.js";
import { launch, SEED, scratchFile, start } from "./command.js";

const fixture = (name) => readFileSync(new URL(`../mock/fixtures/${name}`, import.meta.url), "utf8");
const STORED = fixture("snapshot-v1.json");
const READER = { name: "reader", scopes: ["datasets:read"] };

test("what was acknowledged survives a kill, in a private file without the new secret", async () => {
  const path = scratchFile("new/folder/state.json");
  const first = await start(["--state", path]);
  const { secret } = await first.owner.keys.create(READER);
  const { search } = first.fixtures.acme.keys;
  await first.owner.keys.revoke(search.api_key_id);
  const { body: frozen } = await first.control("POST clock", { freeze: true });
  await first.stop("SIGKILL");
  expect([statSync(path).mode & 0o777, readdirSync(dirname(path))]).toEqual([0o600, ["state.json"]]);
  expect(readFileSync(path, "utf8")).not.toContain(secret);

  const { owner, fixtures, control } = await start(["--state", path]);
  expect(fixtures).toEqual(first.fixtures);
  expect((await control("GET clock")).body).toEqual(frozen);
  expect(await outcome(owner.as({ apiKey: secret }).auth.me())).toBe("ok");
  expect(await outcome(owner.as({ apiKey: search.secret }).auth.me())).toBe("401 credential_revoked");
  await control("POST reset");
  expect(await outcome(owner.as({ apiKey: search.secret }).auth.me())).toBe("ok");
});

test("a change whose answer was dropped is saved too", async () => {
  const args = ["--state", scratchFile("state.json")];
  const first = await start(args);
  await first.control("POST faults", { drop: "response" });
  await expect(first.owner.datasets.create({ name: "unseen" })).rejects.toMatchObject({ code: "connection" });
  await first.stop("SIGKILL");
  expect(await (await start(args)).owner.datasets.list().all()).toHaveLength(4);
});

test("what reads have changed is saved at the stop", async () => {
  const args = ["--state", scratchFile("state.json")];
  const first = await start(args);
  const { secret, api_key_id } = first.fixtures.acme.keys.search;
  await first.owner.as({ apiKey: secret }).auth.me();
  await first.stop();
  expect((await (await start(args)).owner.keys.get(api_key_id)).last_used_at).toEqual(expect.any(String));
});

test("a version 1 file wins over the seed, which is said, and becomes private", async () => {
  const path = scratchFile("state.json");
  writeFileSync(path, STORED);
  chmodSync(path, 0o644);
  expect(await launch(["--state", path, "--seed", SEED]).printed).toMatch(
    /restored from .*, so the seed was not used/,
  );
  expect(JSON.parse(readFileSync(path, "utf8"))).toMatchObject({ ...JSON.parse(STORED), version: 2 });
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test("a version 1 file that the command wrote keeps its sessions, through the upgrade and a restart", async () => {
  const path = scratchFile("state.json");
  writeFileSync(path, fixture("state-v1.json"));
  const { live, leaked } = JSON.parse(fixture("state-v1.seen.json")).secrets;
  await (await start(["--state", path])).stop();
  const { owner } = await start(["--state", path]);
  expect(await outcome(owner.as({ token: live }).auth.me())).toBe("ok");
  expect(await outcome(owner.as({ token: leaked }).auth.me())).toBe("401 credential_revoked");
});

test.for([
  ["cut off", STORED.slice(0, 5000), /not valid JSON/],
  ["empty", "", /is empty/],
  ["newer", STORED.replace('"version": 1', '"version": 3'), /upgrade/],
  ["another program's", '{ "name": "my-app", "version": "1.0.0" }', /version must be 1/],
])("a file that is %s is refused and left alone", async ([, content, message]) => {
  const path = scratchFile("state.json");
  writeFileSync(path, content);
  const { status, stderr } = await launch(["--state", path]).ended;
  expect([status, readFileSync(path, "utf8")]).toEqual([1, content]);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/state\.json: .*left alone/);
});

test("a second server on a taken port does not touch the first one's file", async () => {
  const path = scratchFile("state.json");
  const { url } = await start(["--state", path]);
  const before = statSync(path);
  expect((await launch(["--state", path, "--port", new URL(url).port]).ended).status).toBe(1);
  expect(statSync(path)).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
});

test("a file that cannot be written stops the start", async () => {
  const path = scratchFile("file");
  writeFileSync(path, "");
  expect(await launch(["--state", `${path}/state.json`]).ended).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^error: Cannot write .*state\.json/),
  });
});

test("a change that cannot be saved is not acknowledged", async () => {
  const path = scratchFile("state.json");
  const { owner, stop } = await start(["--state", path]);
  rmSync(path);
  mkdirSync(path);
  expect(await outcome(owner.keys.create(READER))).toBe("500 internal");
  expect(await stop()).toMatchObject({ status: 1, stderr: expect.stringContaining("Cannot write") });
});
