import { hash } from "node:crypto";
import pg from "pg";
import { postgresStore } from "../../../dist/postgres.js";
import { createBackend } from "../../../dist/server.js";
import { startCluster } from "../../postgres/support/cluster.js";
import { check, interleave, judge, report, timed } from "../support/measure.mjs";
import { openTenant, scattered, timedVerify, UNREACHABLE_TIER } from "../support/tenant.mjs";

const KEYS = 100_000;
const UPDATE = "UPDATE floor SET uses = uses + 1, last_used_at = now() WHERE hash = $1 RETURNING uses";

async function withBackend(url, use) {
  const store = await postgresStore(url);
  try {
    return await use(await createBackend({ ...UNREACHABLE_TIER, store, signingKey: crypto.randomUUID() }));
  } finally {
    await store.close();
  }
}

/** Makes the keys through the API. Several tenants at once, since one tenant's changes take turns. */
async function makeKeys(backend) {
  const shares = Array.from({ length: 4 }, async (_, at) =>
    (await openTenant(backend, `bench${at}@example.com`)).makeSecrets(KEYS / 4),
  );
  return (await Promise.all(shares)).flat();
}

async function measure(url, pool) {
  // Only the filling skips the wait for the disk.
  await pool.query("ALTER DATABASE postgres SET synchronous_commit = off");
  const secrets = await withBackend(url, makeKeys);
  await pool.query("ALTER DATABASE postgres RESET synchronous_commit");
  await pool.query(
    "CREATE TABLE floor (hash text PRIMARY KEY, uses bigint DEFAULT 0, last_used_at timestamptz)",
  );
  await pool.query("INSERT INTO floor (hash) SELECT unnest($1::text[])", [
    secrets.map((secret) => hash("sha256", secret)),
  ]);
  await pool.query("VACUUM ANALYZE");
  await pool.query("CHECKPOINT");

  async function update(turn) {
    const { rowCount } = await pool.query({
      name: "floor",
      text: UPDATE,
      values: [hash("sha256", scattered(secrets, turn))],
    });
    check(rowCount === 1, "the floor lost a key");
  }
  const cost = await withBackend(url, (backend) =>
    interleave({
      Keyward: timedVerify(500, backend, secrets),
      "one prepared UPDATE … RETURNING": timed(500, update),
    }),
  );
  report("backend.verify on PostgreSQL, 100,000 keys", "µs", cost);
  judge("times the floor", cost.Keyward / cost["one prepared UPDATE … RETURNING"], { atMost: 2.5 });
}

const cluster = await startCluster();
// The floor's connection commits as the store's do, whatever the database's setting is meanwhile.
const pool = new pg.Pool({ connectionString: cluster.url, options: "-c synchronous_commit=on" });
try {
  await measure(cluster.url, pool);
} finally {
  await pool.end();
  await cluster.remove();
}
