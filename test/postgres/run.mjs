// Runs the PostgreSQL tests on a throwaway cluster, or on the server whose URL is the first argument or
// KEYWARD_TEST_DATABASE_URL. There they make and drop databases of their own. Other arguments go to Vitest.
import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { hasPrograms, startCluster } from "./support/cluster.js";
import { query } from "./support/databases.js";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
const args = process.argv.slice(2);
const givenUrl = /^postgres(ql)?:/.test(args[0]) ? args.shift() : process.env.KEYWARD_TEST_DATABASE_URL;
const prefix = `keyward_test_${randomBytes(4).toString("hex")}_`;

if (givenUrl && !hasPrograms()) {
  console.warn("PostgreSQL's programs are not installed, so the restart and dump tests are left out.");
  args.push("--exclude", "test/postgres/own-cluster.test.js");
}
// Some tests run the built command.
execFileSync(process.execPath, ["scripts/build.mjs", "--no-types"], { stdio: "inherit" });

let vitest;
let interrupted = false;
// The cluster would outlive this process, so a signal ends only the tests.
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => {
    interrupted = true;
    vitest?.kill(signal);
  });
}

const cluster = givenUrl ? undefined : await startCluster({ fsync: "off", max_connections: 200 });
const url = givenUrl || cluster.url;
try {
  await query(url, "SELECT");
  if (interrupted) throw new Error("Interrupted.");
  vitest = spawn(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run", "--config", "test/postgres/vitest.config.js", ...args],
    {
      stdio: "inherit",
      env: { ...process.env, KEYWARD_TEST_DATABASE_URL: url, KEYWARD_TEST_PREFIX: prefix },
    },
  );
  const [code] = await once(vitest, "exit");
  process.exitCode = code ?? 1;
} finally {
  if (cluster) await cluster.remove();
  else if (vitest) await dropDatabases();
}

async function dropDatabases() {
  const made = await query(url, "SELECT datname FROM pg_database WHERE starts_with(datname, $1)", [prefix]);
  for (const { datname } of made) await query(url, `DROP DATABASE ${datname} WITH (FORCE)`);
}
