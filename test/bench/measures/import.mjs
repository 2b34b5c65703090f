// `keyward-server import-keys` as an operator runs it, on a cluster that commits to disk.
import { spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { postgresStore } from "../../../dist/postgres.js";
import { createBackend } from "../../../dist/server.js";
import { startCluster } from "../../postgres/support/cluster.js";
import { check, judge, report } from "../support/measure.mjs";

const COMMAND = fileURLToPath(new URL("../../../dist/keyward-server.js", import.meta.url));
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

const secretOf = (rows, at) => `old_${rows}_${at}`;

function timedImport(url, ...args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--import", PRINT_PEAK, COMMAND, "import-keys", ...args, "--json"],
    { env: { KEYWARD_DATABASE_URL: url }, encoding: "utf8" },
  );
  check(status === 0, stderr);
  const megabytes = Number(stderr.trim().split("\n").at(-1)) / 1000;
  return { ...JSON.parse(stdout), seconds: (performance.now() - start) / 1000, megabytes };
}

async function measure(url, backend, file, rows) {
  const owner = { email: `owner${rows}@example.com`, password: crypto.randomUUID() };
  const { tenant_id } = await backend.admin.createTenant({ name: "Bench", ...owner });
  const lines = Array.from(
    { length: rows },
    (_, at) =>
      `${hash("sha256", secretOf(rows, at), "base64")},Customer ${at},datasets:read search:query,2999-01-31\n`,
  );
  writeFileSync(file, `hash,name,scopes,expires_at\n${lines.join("")}`);

  const first = timedImport(url, file, "--tenant", tenant_id);
  const again = timedImport(url, file, "--tenant", tenant_id);
  check(first.added === rows && again.unchanged === rows, "a row was lost");
  check((await backend.verify(secretOf(rows, rows - 1))).valid, "an imported key does not work");
  const title = `import-keys, ${rows.toLocaleString("en-US")} rows`;
  report(title, "s", { "the import": first.seconds, "the same again": again.seconds });
  report(`${title}, peak memory`, "MB", { "the import": first.megabytes });
  return first;
}

const folder = mkdtempSync(join(tmpdir(), "keyward-import-"));
const cluster = await startCluster();
const store = await postgresStore(cluster.url);
try {
  const backend = await createBackend({ store, signingKey: crypto.randomUUID() });
  const small = await measure(cluster.url, backend, join(folder, "keys.csv"), 10_000);
  const large = await measure(cluster.url, backend, join(folder, "keys.csv"), 100_000);
  judge("times the time, for ten times the rows", large.seconds / small.seconds, { atMost: 12 });
  judge("times the memory, for ten times the rows", large.megabytes / small.megabytes, { atMost: 10 });
} finally {
  await store.close();
  await cluster.remove();
  rmSync(folder, { recursive: true });
}
