import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { createClient } from "keyward";
import { expect, test, vi } from "vitest";
import { outcome, PASSWORD } from "../support/world.js";
import { launch, SEED, scratchFile, start } from "./command.js";

function seedFile(content) {
  const path = scratchFile("seed.yaml");
  writeFileSync(path, content);
  return path;
}

/** The printed curl line, split into words by a real shell and then sent, so that curl need not be installed. */
function followCurlLine(printed) {
  const [, words] = /^Try: +curl (.*)$/m.exec(printed);
  const [url, header, flag] = execFileSync("sh", ["-c", `printf '%s\\n' ${words}`], { encoding: "utf8" })
    .trim()
    .split("\n")
    .reverse();
  expect(flag).toBe(header && "-H");
  return fetch(url, { headers: header ? [header.split(": ")] : [] });
}

test("the printed URL, login and curl line work", async () => {
  const printed = await launch([]).printed;
  const [, baseUrl] = /listening on (http:\/\/127\.0\.0\.1:\d+)$/m.exec(printed);
  const [, email, password] = /^Login: +(\S+) \/ (\S+)$/m.exec(printed);
  const owner = await createClient({ baseUrl, token: "unused" }).auth.signIn({ email, password });
  expect(await owner.auth.me()).toMatchObject({ email: "owner@example.com", role: "owner" });
  expect((await (await followCurlLine(printed)).json()).data.email).toBe(email);
});

const keysOnly = (keys) => `version: 1\ntenants: { lab: { keys: { ${keys} } } }`;

test.for([
  ["no tenant", "version: 1\ntenants: {}", "/health"],
  [
    "a key that a shell would expand",
    keysOnly('a: { scopes: [runs:read], secret: "a$HOME;b\\\\*" }'),
    "/v1/me",
  ],
  [
    "a revoked key first",
    keysOnly("a: { scopes: [runs:read], revoked: true }, b: { scopes: [runs:read] }"),
    "/v1/me",
  ],
  ["only an expired key", keysOnly("a: { scopes: [runs:read], expires_at: 2001-01-01 }"), "/health"],
])("the curl line works for a seed with %s", async ([, seed, path]) => {
  const answer = await followCurlLine(await launch(["--seed", seedFile(seed)]).printed);
  expect([answer.status, new URL(answer.url).pathname]).toEqual([200, path]);
});

test("after a restart, what is printed still works, though the first user's password and key have changed", async () => {
  const state = ["--state", scratchFile("state.json")];
  const { owner, fixtures, stop } = await start(state);
  await owner.auth.changePassword({ current_password: "pass", new_password: PASSWORD });
  await owner.keys.revoke(
    (await owner.as({ apiKey: fixtures.acme.users.owner.apiKey }).auth.me()).credential_id,
  );
  await stop();
  const printed = await launch(state).printed;
  expect(printed).toMatch(/^Login: +admin@example\.com /m);
  expect((await followCurlLine(printed)).status).toBe(200);
});

test("a seed's text cannot steer the terminal", async () => {
  const seed = seedFile('version: 1\ntenants: { lab: { users: { a: { password: "x\\e[2Jy" } } } }');
  expect(await launch(["--seed", seed]).printed).toContain("x [2Jy");
});

test("--json prints one line and nothing more", async () => {
  const { owner, stop } = await start(["--seed", SEED]);
  expect((await owner.auth.me()).tenant_id).toBe("tnt_acme");
  const { stdout, stderr } = await stop();
  expect([stdout.split("\n").length, Object.keys(JSON.parse(stdout)), stderr]).toEqual([
    2,
    ["url", "fixtures"],
    "",
  ]);
});

test("--now and --random-seed repeat the fixtures", async () => {
  const args = ["--now", "2030-01-01", "--random-seed", "7"];
  const [first, second] = await Promise.all([start(args), start(args)]);
  expect(second.fixtures).toEqual(first.fixtures);
  expect((await first.control("GET clock")).body).toEqual({ now: "2030-01-01T00:00:00Z" });
});

test("--no-rate-limits, --no-signup and --cors-origin take effect", async () => {
  const origin = "https://app.example.com";
  const { url, owner, fixtures } = await start(["--no-rate-limits", "--no-signup", "--cors-origin", origin]);
  const free = owner.as({ apiKey: fixtures.globex.users.owner.apiKey });
  for (let call = 0; call < 11; call++) await free.auth.me();
  expect(await outcome(owner.auth.signup({ email: "new@example.com", password: PASSWORD }))).toBe(
    "400 invalid_request",
  );
  expect(
    (await fetch(`${url}/health`, { headers: { origin } })).headers.get("access-control-allow-origin"),
  ).toBe(origin);
});

test.for([
  [
    "a missing seed",
    () => ["--seed", scratchFile("none.yaml")],
    /Cannot read .*none\.yaml: there is no such file/,
  ],
  ["a folder as the seed", () => ["--seed", dirname(SEED)], /it is a folder/],
  [
    "a wrong seed",
    () => ["--seed", seedFile("version: 1\ntenants:\n  lab: { tier: gold }")],
    /seed\.yaml: .*line 3: tenants\.lab\.tier/,
  ],
  ["a wrong time", () => ["--seed", SEED, "--now", "2030-02-31"], /^error: --now is an impossible date/],
  ["a wrong tier", () => ["--default-tier", "gold"], /^error: --default-tier must be one of free/],
  ["a wrong origin", () => ["--cors-origin", "*"], /^error: --cors-origin "\*" must be/],
  ["a wrong public URL", () => ["--public-url", "example.com"], /^error: --public-url must be a URL/],
  ["a wrong base path", () => ["--base-path", "/a?b"], /^error: --base-path must be a plain path/],
  ["an empty control token", () => ["--control-token", ""], /^error: --control-token is empty/],
  ["a placeholder for a control token", () => ["--control-token", "$TOKEN"], /has a placeholder/],
  ["a wrong control token", () => ["--control-token", "a b"], /^error: --control-token /],
  ["a host with a port", () => ["--host", "127.0.0.1:8080"], /--host .* no scheme or port/],
  ["a metrics host alone", () => ["--metrics-host", "127.0.0.1"], /--metrics-host needs --metrics-port/],
  [
    "a taken metrics port",
    async () => ["--metrics-port", new URL((await start()).url).port],
    /^error: --metrics-port: Port \d+ is taken/,
  ],
  ["a wrong port", () => ["--port", "http"], /0 to 65535/],
  ["an empty path", () => ["--state", ""], /--state needs a file's name/],
  [
    "a taken port",
    async () => ["--port", new URL((await start()).url).port],
    /Port \d+ is taken on 127\.0\.0\.1/,
  ],
])("%s ends it with one clear line", async ([, makeArgs, message]) => {
  const { status, stdout, stderr } = await launch(await makeArgs()).ended;
  expect([status, stdout, stderr.trim().split("\n").length]).toEqual([1, "", 1]);
  expect(stderr).toMatch(message);
});

test.for(["SIGINT", "SIGTERM"])(
  "at %s it answers the request under way, and exits with 0",
  async (signal) => {
    const { owner, control, stop } = await start();
    await control("POST faults", { operation: "getMe", delay: 300 });
    const call = outcome(owner.auth.me());
    await vi.waitUntil(async () => (await control("GET faults")).body.length === 0, 30_000);
    expect(await stop(signal)).toMatchObject({ status: 0, stderr: "" });
    expect(await call).toBe("ok");
  },
);
