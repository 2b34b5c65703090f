import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { freePort } from "../../support/free-port.js";

const exec = promisify(execFile);
const DEBIAN = "/usr/lib/postgresql";
const PROGRAMS = ["initdb", "pg_ctl", "psql", "pg_dump", "pg_restore"];

/** The PATH chooses the version. Debian keeps the server's programs off it, and a folder may link to only some. */
function programFolder() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = [
    ...process.env.PATH.split(delimiter),
    ...versions.map((version) => join(DEBIAN, version, "bin")),
  ];
  return folders.find((folder) => PROGRAMS.every((name) => existsSync(join(folder, name))));
}

export const hasPrograms = () => programFolder() !== undefined;

export function program(name) {
  if (!hasPrograms()) throw new Error("These tests need PostgreSQL. On Debian: apt-get install postgresql");
  return join(programFolder(), name);
}

/** PostgreSQL will not run as root, so root lends the cluster to `nobody`. */
export async function clusterOwner() {
  if (process.getuid?.() !== 0) return undefined;
  const id = async (flag) => Number((await exec("id", [flag, "nobody"])).stdout);
  return { uid: await id("-u"), gid: await id("-g") };
}

/** A throwaway cluster on loopback, behind a random password. Call `remove` when done. */
export async function startCluster(settings = {}) {
  const initdb = program("initdb");
  const owner = await clusterOwner();
  const folder = mkdtempSync(join(tmpdir(), "keyward-postgres-"));
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const data = join(folder, "data");
  const password = `pw-${randomBytes(8).toString("hex")}`;
  const passwordFile = join(folder, "password");
  writeFileSync(passwordFile, password);
  if (owner) chownSync(passwordFile, owner.uid, owner.gid);

  const port = await freePort();
  const flags = Object.entries({
    port,
    listen_addresses: "127.0.0.1",
    unix_socket_directories: "''",
    ...settings,
  })
    .map(([name, value]) => `-c ${name}=${value}`)
    .join(" ");
  const asOwner = { ...owner, cwd: folder };
  const control = (...args) => exec(program("pg_ctl"), ["-D", data, "-w", ...args], asOwner);
  const cluster = {
    url: `postgres://keyward:${password}@127.0.0.1:${port}/postgres`,
    start: () => control("-l", join(folder, "log"), "-o", flags, "start"),
    /** The mode `immediate` is a crash: nothing is flushed, and the next start recovers from the log. */
    stop: (mode) => control("-m", mode, "stop"),
    async remove() {
      if (existsSync(join(data, "postmaster.pid"))) await cluster.stop("immediate");
      rmSync(folder, { recursive: true, force: true });
    },
  };
  try {
    const login = ["-U", "keyward", "-A", "scram-sha-256", "--pwfile", passwordFile];
    await exec(initdb, ["-D", data, ...login, "-E", "UTF8", "--no-locale", "--no-sync"], asOwner);
    await cluster.start();
  } catch (error) {
    await cluster.remove();
    throw error;
  }
  return cluster;
}
