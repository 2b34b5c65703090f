import { apiKey } from "@better-auth/api-key";
import { betterAuth } from "better-auth";
import { memoryAdapter } from "better-auth/adapters/memory";

/** better-auth in memory, with its rate limit on and never reached. */
export async function openBetterAuth() {
  const auth = betterAuth({
    baseURL: "http://localhost:8080",
    secret: crypto.randomUUID() + crypto.randomUUID(),
    database: memoryAdapter({ user: [], session: [], account: [], verification: [], apikey: [] }),
    telemetry: { enabled: false },
    plugins: [apiKey({ rateLimit: { enabled: true, timeWindow: 60_000, maxRequests: 1e9 } })],
  });
  // Made directly, so that it is not charged for hashing a password.
  const user = await (await auth.$context).internalAdapter.createUser({
    email: "bench@example.com",
    name: "Bench",
  });
  const permissions = { search: ["query"] };
  return {
    makeSecret: async () => (await auth.api.createApiKey({ body: { userId: user.id, permissions } })).key,
    verify: async (key) => (await auth.api.verifyApiKey({ body: { key, permissions } })).valid,
  };
}
