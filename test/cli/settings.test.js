import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { OWNER, test } from "./harness.js";

const VERSION_1 = readFileSync(new URL("fixtures/credentials-v1.json", import.meta.url), "utf8");
const NO_URL = { KEYWARD_API_URL: undefined };

test("flags come before the environment, and that before the profile", async ({ user, server, other }) => {
  await user.ok(["login", ...OWNER]);
  expect(await user.json("whoami", { env: NO_URL })).toMatchObject({ kind: "login" });

  const env = { ...NO_URL, KEYWARD_API_KEY: server.acme.keys.search.secret };
  expect(await user.json("whoami", { env })).toMatchObject({ kind: "api_key" });
  env.KEYWARD_API_URL = other.url;
  expect(await user.json(["whoami", "--url", server.url], { env })).toMatchObject({ kind: "api_key" });
  expect(await user.json("whoami --profile default", { env })).toMatchObject({ kind: "login" });
  expect(await other.control("requests")).toEqual([]);
  expect(await user.fails(4, "whoami", { env })).toContain(`KEYWARD_API_KEY was refused by ${other.url}`);
});

test("a stored credential goes only to the URL that it was made for", async ({ user, server, other }) => {
  await user.ok(["login", ...OWNER]);
  const before = user.stored();
  user.write(".env", `KEYWARD_API_URL=${other.url}`);
  for (const [args, env] of [
    [`whoami --url ${other.url}`],
    [`whoami --profile default --url ${other.url}`],
    [`whoami --url ${server.url}/elsewhere`],
    [`logout --url ${other.url}`],
    ["whoami", { KEYWARD_API_URL: other.url }],
    ["whoami --dotenv .env", NO_URL],
  ]) {
    expect(await user.fails(4, args, { env })).toContain(`only for ${server.url}.`);
  }
  expect(await other.control("requests")).toEqual([]);
  expect(user.stored()).toBe(before);
  await user.ok(`whoami --url ${server.url.replace("http://", "")}/v1/`);
});

test("a login to a second server keeps the first", async ({ user, server, other }) => {
  await user.ok(["login", "--api-key", server.acme.keys.search.secret]);
  await user.ok(["login", ...OWNER, "--url", other.url]);
  expect(await user.json("whoami", { env: NO_URL })).toMatchObject({ kind: "login" });
  expect(await user.json(["whoami", "--url", server.url])).toMatchObject({ kind: "api_key" });
});

test("global flags work at any level, and the last wins", async ({ user, server }) => {
  await user.ok(["--profile", "constructor", "login", ...OWNER]);
  const { stdout } = await user.ok("--profile nobody -o table keys -o json list --profile constructor");
  expect(JSON.parse(stdout)).toContainEqual(
    expect.objectContaining({ api_key_id: server.acme.keys.search.api_key_id }),
  );
  await user.ok("whoami", { env: { KEYWARD_PROFILE: "constructor" } });
});

test("settings that cannot be used are named", async ({ owner }) => {
  expect(await owner.fails(3, "whoami", { env: { KEYWARD_API_KEY: "k" } })).toContain("both set");
  expect(await owner.fails(3, ["whoami", "--url", ""])).toContain("--url is empty");
  expect(await owner.fails(3, "whoami --profile __proto__")).toContain("--profile must be");
  expect(await owner.fails(3, "whoami", { env: { KEYWARD_API_URL: "ipto_secret" } })).toMatch(
    /^error: KEYWARD_API_URL must be a URL such as https:\/\/auth.example.com.\n$/,
  );
});

test("plain HTTP to another machine needs a flag", async ({ user }) => {
  // With no credential, nothing is sent either way.
  const args = "whoami --url http://keyward.invalid";
  expect(await user.fails(3, args)).toContain("--allow-insecure-http");
  expect(await user.fails(4, `${args} --allow-insecure-http`)).toContain("Not logged in");
});

test("a version 1 file opens, and its other profiles survive a write", async ({ user, server }) => {
  const { secret } = server.acme.keys.search;
  user.write(
    "credentials.json",
    VERSION_1.replaceAll("https://auth.example.com", server.url).replace("ipto_test_search", secret),
  );
  expect(await user.json("whoami", { env: NO_URL })).toMatchObject({ kind: "api_key" });
  expect(await user.json("profiles")).toEqual([
    { profile: "default", url: server.url, kind: "api_key", identity: "key_0123456789abcdef0123" },
    { profile: "staging", url: "https://staging.example.com", kind: "login", identity: "owner@example.com" },
  ]);
  await user.ok(["login", ...OWNER]);
  expect(JSON.parse(user.stored()).profiles.staging).toEqual(JSON.parse(VERSION_1).profiles.staging);
});

test.for([
  ["cut short", VERSION_1.slice(0, 230), "not valid JSON"],
  ["of another shape", VERSION_1.replace('"api_key"', "7"), 'profile "default" is malformed'],
  ["from a newer version", VERSION_1.replace('"version": 1', '"version": 2'), "Upgrade keyward"],
])("a file that is %s is refused and left alone", async ([, content, cause], { user, server }) => {
  user.write("credentials.json", content);
  for (const args of [["whoami"], ["login", ...OWNER], ["logout"]]) {
    const line = await user.fails(3, args);
    expect(line).toContain(user.file);
    expect(line).toContain(cause);
    expect(line).not.toContain("ipto_test");
  }
  expect(await server.control("requests")).toEqual([]);
  await user.ok("whoami", { env: { KEYWARD_API_KEY: server.acme.keys.search.secret } });
  expect(user.stored()).toBe(content);
});

test("writers wait for the lock, and every login is kept", async ({ user, server }) => {
  const lock = `${user.file}.lock`;
  const touch = (time) => utimesSync(lock, time, time);
  mkdirSync(lock);
  const holding = setInterval(() => touch(new Date()), 100);
  const names = ["a", "b", "c", "d", "e"];
  const logins = Promise.all(names.map((name) => user.ok(["login", ...OWNER, "--profile", name])));
  try {
    await expect.poll(() => server.control("requests"), { timeout: 25_000 }).toHaveLength(names.length);
    expect(existsSync(user.file)).toBe(false);
  } finally {
    clearInterval(holding);
  }
  // The holder has crashed, so all five find the lock stale together.
  touch(new Date(0));
  await logins;
  expect(Object.keys(JSON.parse(user.stored()).profiles).sort()).toEqual(names);
  expect(readdirSync(user.home)).toEqual(["credentials.json"]);
});

test("without KEYWARD_CONFIG_DIR the file is in the platform's config folder", async ({ user }) => {
  await user.ok(["login", ...OWNER], {
    env: { KEYWARD_CONFIG_DIR: "", XDG_CONFIG_HOME: join(user.home, "xdg") },
  });
  expect(readdirSync(join(user.home, "xdg", "keyward"))).toEqual(["credentials.json"]);
});

test.for([
  ["file", "credentials.json", "vault/keyward.json", "vault/keyward.json"],
  ["folder", "config", "vault/keyward", "vault/keyward/credentials.json"],
])(
  "a link to a %s that is not there yet is written through",
  async ([kind, link, target, written], { user }) => {
    symlinkSync(target, join(user.home, link));
    const env = kind === "folder" ? { KEYWARD_CONFIG_DIR: join(user.home, link) } : {};
    await user.ok(["login", ...OWNER], { env });
    expect(lstatSync(join(user.home, link)).isSymbolicLink()).toBe(true);
    expect(statSync(join(user.home, written)).mode & 0o777).toBe(0o600);
    expect(await user.json("whoami", { env })).toMatchObject({ kind: "login" });
  },
);
