import { hash } from "node:crypto";
import { apiKey } from "@better-auth/api-key";
import { betterAuth } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import { check } from "../measure.mjs";

const UPDATE = "UPDATE floor SET uses = uses + 1, last_used_at = now() WHERE hash = $1 RETURNING uses";

/** The least that a verification which records its use can do, one request at a time. */
export async function openFloor(pool, secrets) {
  await pool.query(
    "CREATE TABLE floor (hash text PRIMARY KEY, uses bigint DEFAULT 0, last_used_at timestamptz)",
  );
  await pool.query("INSERT INTO floor (hash) SELECT unnest($1::text[])", [
    secrets.map((secret) => hash("sha256", secret)),
  ]);
  return async (secret) => {
    const { rowCount } = await pool.query({ name: "floor", text: UPDATE, values: [hash("sha256", secret)] });
    check(rowCount === 1, "the floor lost a key");
  };
}

/** better-auth with so many keys, and its rate limit on and never reached. */
export async function openBetterAuth(pool, keys) {
  const options = {
    baseURL: "http://localhost:8080",
    secret: crypto.randomUUID() + crypto.randomUUID(),
    database: pool,
    telemetry: { enabled: false },
    plugins: [apiKey({ rateLimit: { enabled: true, timeWindow: 60_000, maxRequests: 1e9 } })],
  };
  await (await getMigrations(options)).runMigrations();
  const { api, $context } = betterAuth(options);
  const user = await (await $context).internalAdapter.createUser({
    email: "bench@example.com",
    name: "Bench",
  });
  const permissions = { search: ["query"] };
  const secrets = [];
  while (secrets.length < keys)
    secrets.push((await api.createApiKey({ body: { userId: user.id, permissions } })).key);
  const verify = async (key) =>
    check((await api.verifyApiKey({ body: { key, permissions } })).valid, "better-auth refused a good key");
  return { secrets, verify };
}
