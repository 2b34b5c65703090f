import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { freePort } from "../support/free-port.js";
import { outcome, PASSWORD } from "../support/world.js";
import { newDatabase, query } from "./support/databases.js";
import { envFor, launch, runCommand, startServer } from "./support/servers.js";
import { backendOn, EVENTUALLY, openStore } from "./support/stores.js";

const UNREACHABLE = `postgres://user:hunter2@127.0.0.1:${await freePort()}/db`;
const WITH_DATABASE = envFor(UNREACHABLE);

function expectRefusal({ code, stdout, stderr }, cause) {
  expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
  expect(stderr).toMatch(/^error: .*\n(\(Did you mean .*\n)?$/);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain("hunter2");
}

test.each([
  [[], { KEYWARD_DATABASE_URL: UNREACHABLE }, "needs KEYWARD_SIGNING_KEY"],
  [[], { ...WITH_DATABASE, KEYWARD_SIGNING_KEY: "hunter2" }, "at least 32 characters"],
  [[], { ...WITH_DATABASE, KEYWARD_SIGNING_KEY: `"${"hunter2".repeat(5)}"` }, "quotes"],
  [[], { ...WITH_DATABASE, KEYWARD_PREVIOUS_SIGNING_KEY: "hunter2" }, "KEYWARD_PREVIOUS_SIGNING_KEY must be"],
  [["--config", "none.yaml"], WITH_DATABASE, "Cannot read none.yaml"],
  [[], WITH_DATABASE, "ECONNREFUSED"],
  [["--default-tier", "gold"], WITH_DATABASE, "--default-tier must be one of free"],
  [["--cors-origin", "*"], WITH_DATABASE, "--cors-origin"],
  [["--seed", "seed.yaml"], WITH_DATABASE, "--seed is for the mock"],
  [["--no-rate-limits"], WITH_DATABASE, "--no-rate-limits is for the mock"],
  [["--trust-proxy"], {}, "--trust-proxy needs a database"],
  [["--trust-proxy", "yes"], WITH_DATABASE, "number of proxies"],
  [["--database-url", ""], {}, "--database-url is empty"],
  // The seed is refused too, so that nothing would listen off loopback if this check broke.
  [["--host", "0.0.0.0", "--seed", ""], { KEYWARD_DATABASE_URL: "" }, "KEYWARD_DATABASE_URL is empty"],
  [[], envFor(" "), "KEYWARD_DATABASE_URL is empty"],
  [[`--databse-url=${UNREACHABLE}`], {}, "unknown option"],
  [["set-password", "a@example.com", "--password=hunter2"], WITH_DATABASE, "unknown option"],
  [["set-password", "a@example.com", "hunter2"], WITH_DATABASE, "too many arguments"],
  [["set-teir", "tnt_1", "pro"], WITH_DATABASE, "Unknown command"],
  [[UNREACHABLE], {}, "Unknown command"],
  [["set-tier", "tnt_1", "pro"], {}, "needs a database"],
  [["set-tier", "tnt_1", "pro", "--no-signup"], WITH_DATABASE, "--no-signup is for serving"],
])("%j with %j is refused in one line", async (args, env, cause) => {
  expectRefusal(await runCommand(args[0]?.startsWith("set-") ? args : ["--port", "0", ...args], env), cause);
});

test("an empty KEYWARD_DATABASE_URL alone, on loopback, is the mock", async () => {
  expect((await startServer({ KEYWARD_DATABASE_URL: "" })).ready).toHaveProperty("fixtures");
});

test("without pg the mock runs, and a database gets a message that says what to install", async () => {
  const folder = mkdtempSync(join(tmpdir(), "keyward-without-pg-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const path of ["dist", "package.json"]) cpSync(path, join(folder, path), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies)) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join("node_modules", name)), link);
  }
  const command = join(folder, "dist/keyward-server.js");

  expectRefusal(await launch(["--port", "0"], WITH_DATABASE, command).ended, "npm install pg");
  const { output } = launch(["--port", "0"], {}, command);
  await expect.poll(() => output.stdout, EVENTUALLY).toContain("mock is listening");
});

describe("the operator's commands", () => {
  const email = "owner@example.com";

  /** A database with one user, and an environment that has no signing key. */
  async function withOwner() {
    const url = await newDatabase();
    const { backend } = await backendOn(await openStore(url));
    const post = (path, password) =>
      backend.fetch(`http://localhost/v1/auth/${path}`, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ email, password }),
      });
    const { data: login } = await (await post("signup", PASSWORD)).json();
    const logsIn = async (password) => (await post("login", password)).ok;
    return { url, env: { KEYWARD_DATABASE_URL: url }, backend, login, logsIn };
  }

  test("set-tier takes effect on a running server's next request, and is audited", async () => {
    const url = await newDatabase();
    const { api, tenant_id } = await (await startServer(envFor(url))).signUp();
    const { code, stdout } = await runCommand(["set-tier", tenant_id, "Pro", "--database-url", url]);
    expect([code, stdout]).toEqual([0, expect.stringContaining("pro tier: 300 requests a minute")]);
    expect((await api.auth.me()).tier).toBe("pro");
    expect((await api.audit.list()).data[0]).toMatchObject({ type: "tenant.updated", actor_id: null });

    expectRefusal(await runCommand(["set-tier", tenant_id, "gold"], envFor(url)), "must be one of free");
    expectRefusal(await runCommand(["set-tier", "tnt_none", "pro"], envFor(url)), "tenant");
    expect(await outcome(api.auth.me())).toBe("ok");
  });

  test.each([
    ["no line end", (text) => text],
    ["CRLF", (text) => `${text}\r\n`],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}\r\n`, "utf16le")],
  ])("set-password reads standard input (%s), and ends the user's logins", async (_, encode) => {
    const { env, backend, login, logsIn } = await withOwner();
    const password = " nouveau mot de passé ";
    const { code, stdout } = await runCommand(["set-password", "Owner@Example.com"], env, encode(password));
    expect([code, stdout]).toEqual([0, expect.not.stringContaining(password)]);
    expect(await logsIn(password)).toBe(true);
    expect(await backend.verify(login.session_token)).toMatchObject({ code: "credential_revoked" });
  });

  test("set-password refuses what it cannot use, never hangs, and changes nothing", async () => {
    const { url, env, logsIn } = await withOwner();
    const silentPipe = launch(["set-password", email], env).ended;
    expectRefusal(await runCommand(["set-password", email], env, ""), "empty");
    expectRefusal(await runCommand(["set-password", email], env, "hunter2\n"), "at least 8 characters");
    expectRefusal(await runCommand(["set-password", "who@example.com"], env, "hunter2 hunter2"), "No user");
    expectRefusal(await silentPipe, "standard input");
    expect(await logsIn(PASSWORD)).toBe(true);
    expect(await query(url, "SELECT FROM keyward.audit_events WHERE type = 'password.changed'")).toEqual([]);
  });
});
