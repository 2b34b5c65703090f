import { spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { freePort } from "../../support/free-port.js";
import { clusterOwner } from "./cluster.js";
import { query } from "./databases.js";
import { EVENTUALLY } from "./stores.js";

function findPgBouncer() {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
  const path = folders.map((folder) => join(folder, "pgbouncer")).find(existsSync);
  if (!path) throw new Error("These tests need PgBouncer. On Debian: apt-get install pgbouncer");
  return path;
}

/** The URL of a PgBouncer in transaction mode, with so many sessions of a database. It stops when the test ends. */
export async function throughPgBouncer(databaseUrl, sessions) {
  const { hostname, port, username, password } = new URL(databaseUrl);
  const folder = mkdtempSync(join(tmpdir(), "keyward-pgbouncer-"));
  const owner = await clusterOwner();
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const listenPort = await freePort();
  writeFileSync(
    join(folder, "users"),
    `"${decodeURIComponent(username)}" "${decodeURIComponent(password)}"\n`,
  );
  writeFileSync(
    join(folder, "pgbouncer.ini"),
    `[databases]
* = host=${hostname} port=${port || 5432}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${listenPort}
unix_socket_dir =
auth_type = ${password ? "scram-sha-256" : "trust"}
auth_file = users
pool_mode = transaction
default_pool_size = ${sessions}
server_round_robin = 1
`,
  );
  const child = spawn(findPgBouncer(), ["pgbouncer.ini"], { ...owner, cwd: folder, stdio: "ignore" });
  const ended = once(child, "exit");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
    rmSync(folder, { recursive: true, force: true });
  });
  const url = Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${listenPort}` }).href;
  await expect.poll(() => query(url, "SELECT"), EVENTUALLY).toHaveLength(1);
  return url;
}
