import { execFileSync } from "node:child_process";
import { chownSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { postgresStore } from "keyward/postgres";
import { hashSecret } from "keyward/server";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { outcome, PASSWORD } from "../support/world.js";
import { SIGNING_KEY } from "./support/backend.js";
import { clusterOwner, program, startCluster } from "./support/cluster.js";
import { query } from "./support/databases.js";
import { expectNothingLost, startLoad } from "./support/load.js";
import { signUpOn } from "./support/relayed.js";
import { A_KEY, envFor, startServer } from "./support/servers.js";
import { backendOn, EVENTUALLY, openImpatientStore, openStore } from "./support/stores.js";

// These stop the database or run its programs, so they have a cluster to themselves, with the default settings.

let cluster;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.remove());

async function databaseNamed(name) {
  await query(cluster.url, `CREATE DATABASE ${name}`);
  return cluster.url.replace(/\w+$/, name);
}

test.each(["fast", "immediate"])(
  "a database restart (%s) under load loses nothing, and service returns",
  async (mode) => {
    const url = await databaseNamed(mode);
    const server = await startServer(envFor(url));
    const { api } = await server.signUp();
    const load = startLoad(api);
    await load.more(30);

    await cluster.stop(mode);
    expect((await fetch(`${server.url}/health`)).status).toBe(503);
    expect(await outcome(api.auth.me())).toBe("503 unavailable");
    await expect.poll(() => load.failures.length, EVENTUALLY).toBeGreaterThan(0);
    await cluster.start();
    await load.more(30);
    await load.stop();

    expect(new Set(load.failures)).toEqual(new Set(["unavailable"]));
    await expectNothingLost(url, server, load);
    const { code, stdout, stderr } = await server.stop();
    expect(code).toBe(0);
    expect(JSON.parse(stderr.split("\n")[0]).message).toContain("The database is unavailable");
    expect(stdout + stderr).not.toContain(new URL(url).password);
  },
);

/** Issues one of every kind of secret. The SDK sends each create with an idempotency key, so its answer is kept too. */
async function issueEverything(server) {
  const { api, email, token } = await server.signUp();
  const keys = await Promise.all(
    ["standard", "service", "personal"].map((kind) => api.keys.create({ ...A_KEY, kind })),
  );
  const rotated = await api.keys.rotate(keys[0].api_key_id);
  const session = await server.client({ apiKey: rotated.secret }).sessions.create({ user_id: "end user" });
  const robot = await api.robots.create({ display_name: "robot", role: "viewer" });
  const robotToken = await api.robots.tokens.create(robot.user_id);
  const invitation = await api.invitations.create({ email: "guest@example.com", role: "viewer" });
  const cookieOf = ({ headers }) => /=([^;]+)/.exec(headers.get("set-cookie"))[1];
  const signedIn = await server.post("/v1/auth/token", { email, password: PASSWORD });
  const refreshed = await server.post("/v1/auth/refresh", undefined, {
    cookie: `keyward_refresh=${cookieOf(signedIn)}`,
  });
  const passwords = [PASSWORD, "a password in the wrong field", "the second password"];
  await server.post("/v1/auth/login", { email: passwords[1], password: passwords[1] });
  await api.auth.changePassword({ current_password: PASSWORD, new_password: passwords[2] });

  return {
    liveKey: rotated.secret,
    hashed: [
      token,
      ...[...keys, rotated].map(({ secret }) => secret),
      ...[session, robotToken, invitation].map((issued) => issued.token),
      ...[signedIn, refreshed].map(cookieOf),
    ],
    others: [...passwords, SIGNING_KEY, (await refreshed.json()).data.access_token],
  };
}

test("a dump holds no issued secret or password, nor does the log, and the dump restores", async () => {
  const url = await databaseNamed("dumped");
  const server = await startServer(envFor(url));
  const { liveKey, hashed, others } = await issueEverything(server);
  const { stdout, stderr } = await server.stop();
  const dump = execFileSync(program("pg_dump"), ["--schema=keyward", url], { encoding: "utf8" });

  for (const secret of hashed) expect(dump).toContain(hashSecret(secret));
  expect(await query(url, "SELECT FROM keyward.idempotency")).not.toEqual([]);
  for (const secret of [...hashed, ...others]) {
    const part = secret.slice(-20);
    expect(dump + stdout + stderr).not.toContain(part);
    expect(dump).not.toContain(Buffer.from(part).toString("hex"));
  }

  const restored = await databaseNamed("restored");
  execFileSync(program("psql"), ["-q", "-v", "ON_ERROR_STOP=1", restored], { input: dump });
  const second = await startServer(envFor(restored));
  expect(await outcome(second.client({ apiKey: liveKey }).sessions.create({ user_id: "end user" }))).toBe(
    "ok",
  );
});

test("a user that may only read and write rows can serve, once the owner has migrated", async () => {
  const url = await databaseNamed("restricted");
  await (await startServer(envFor(url))).stop();
  await query(
    url,
    `CREATE USER app PASSWORD 'p@ss/w rd#?%';
     GRANT USAGE ON SCHEMA keyward TO app;
     GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA keyward TO app`,
  );
  const server = await startServer(envFor(url.replace(/\/\/.*@/, "//app:p@ss%2Fw rd%23%3F%25@")));
  const { api } = await server.signUp();
  await api.keys.create(A_KEY);
  expect(await api.usage.list().all()).toHaveLength(1);
  expect((await server.stop()).stderr).toBe("");
});

test("sslmode=verify-full needs the certificate's CA and says so, and the manual's backup works with it", async () => {
  const folder = mkdtempSync(join(tmpdir(), "keyward-tls-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const owner = await clusterOwner();
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const make = "req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost";
  execFileSync("openssl", make.split(" "), { ...owner, cwd: folder, stdio: "pipe" });
  const cert = join(folder, "cert");
  const secured = await startCluster({ ssl: "on", ssl_cert_file: cert, ssl_key_file: join(folder, "key") });
  onTestFinished(() => secured.remove());

  const url = `${secured.url.replace("127.0.0.1", "localhost")}?sslmode=verify-full`;
  await expect(postgresStore(url)).rejects.toThrow(/self.signed certificate.*sslrootcert/);
  const store = await postgresStore(`${url}&sslrootcert=${cert}`);
  onTestFinished(store.close);
  const { api, tenant_id } = await signUpOn((await backendOn(store)).backend);
  await api.keys.create(A_KEY);

  // The certificate stands in for the system's, as if a public CA had signed it.
  const manual = readFileSync(new URL("../../docs/postgresql.md", import.meta.url), "utf8");
  const [, commands] = /## Backups.*?```sh\n(.*?)```/s.exec(manual);
  await query(secured.url, "CREATE DATABASE empty");
  const emptyUrl = url.replace("/postgres?", "/empty?");
  execFileSync("/bin/sh", ["-ec", commands.replace("/etc/ssl/certs/ca-certificates.crt", cert)], {
    cwd: folder,
    env: { PATH: program(""), KEYWARD_DATABASE_URL: url, EMPTY_DATABASE_URL: emptyUrl },
  });
  const restored = await openStore(`${emptyUrl}&sslrootcert=${cert}`);
  expect(await restored.list("keys", { where: { tenant_id }, search: "TEST" })).toHaveLength(1);
});

test("with the synchronous standby away, health is 503 and connections do not pile up", async () => {
  const url = await databaseNamed("standby");
  const { api } = await signUpOn((await backendOn(await openStore(`${url}?application_name=other`))).backend);
  const { secret } = await api.keys.create(A_KEY);
  const store = await openImpatientStore(url, { maxConnections: 4, timeout: 500 });
  const { backend } = await backendOn(store);
  const health = async () => (await backend.fetch("http://localhost/health")).status;
  async function waitFor(names) {
    await query(cluster.url, `ALTER SYSTEM SET synchronous_standby_names = '${names}'`);
    await query(cluster.url, "SELECT pg_reload_conf()");
  }
  const sessions = (where) =>
    query(
      cluster.url,
      `SELECT FROM pg_stat_activity WHERE datname = 'standby' AND application_name = 'keyward' AND ${where}`,
    );

  onTestFinished(() => waitFor(""));
  await waitFor("absent");
  await expect
    .poll(() => health().then(() => sessions("wait_event = 'SyncRep'")), EVENTUALLY)
    .not.toEqual([]);
  for (let round = 0; round < 6; round++) {
    const [status, verdict] = await Promise.all([health(), backend.verify(secret)]);
    expect([status, verdict.status]).toEqual([503, 503]);
    // Polled, since a session outlives its closed connection by a moment.
    await expect.poll(async () => (await sessions("true")).length, EVENTUALLY).toBeLessThanOrEqual(4);
  }
  expect(await sessions("wait_event = 'SyncRep'")).toHaveLength(3);
  expect(store.stats().pool.overdue).toBe(3);

  await waitFor("");
  await expect.poll(health, EVENTUALLY).toBe(200);
  await expect.poll(async () => (await backend.verify(secret)).valid, EVENTUALLY).toBe(true);
});
