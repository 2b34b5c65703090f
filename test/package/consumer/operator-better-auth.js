// Issues keys with better-auth on PostgreSQL, as a team does before it moves, and prints them.
import { apiKey } from "@better-auth/api-key";
import { betterAuth } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import pg from "pg";

const options = {
  baseURL: "http://localhost:8080",
  secret: crypto.randomUUID() + crypto.randomUUID(),
  database: new pg.Pool({ connectionString: process.argv[2] }),
  telemetry: { enabled: false },
  logger: { disabled: true },
  plugins: [apiKey({ enableMetadata: true })],
};
await (await getMigrations(options)).runMigrations();
const auth = betterAuth(options);
const { internalAdapter } = await auth.$context;
const { id: userId } = await internalAdapter.createUser({ email: "team@example.com", name: "Team" });
const issue = (body) =>
  auth.api.createApiKey({ body: { userId, permissions: { search: ["query"] }, ...body } });

const keys = {
  plain: await issue({}),
  full: await issue({
    name: 'Café, "west"',
    prefix: "acme_",
    expiresIn: 30 * 86_400,
    remaining: 3,
    metadata: { plan: "gold", seats: 4 },
    permissions: { search: ["query"], datasets: ["read"] },
  }),
  disabled: await issue({}),
};
await auth.api.updateApiKey({ body: { userId, keyId: keys.disabled.id, enabled: false } });
await auth.api.verifyApiKey({ body: { key: keys.full.key } });
await options.database.end();
console.log(JSON.stringify(keys));
