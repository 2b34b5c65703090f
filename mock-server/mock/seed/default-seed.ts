import type { Seed, SeedDataset, SeedKey, SeedRobot, SeedUser } from "./seed.js";

const seed = {
  version: 1,
  tenants: {
    acme: {
      name: "Acme",
      tier: "enterprise",
      users: {
        owner: { email: "owner@example.com", password: "pass", role: "owner" },
        admin: { email: "admin@example.com", role: "admin" },
        alice: { email: "alice@example.com", role: "member" },
        bob: { email: "bob@example.com", role: "viewer" },
      },
      datasets: {
        legal: { id: "dset_legal_001", name: "Legal" },
        contracts: { id: "dset_legal_002", name: "Contracts" },
        filings: { id: "dset_legal_003", name: "Filings" },
      },
      keys: {
        search: { scopes: ["search:query", "datasets:read"], datasets: ["legal"] },
        ingest: { scopes: ["datasets:read", "datasets:write", "objects:write"] },
      },
      robots: { viewer: { role: "viewer" }, member: { role: "member" } },
    },
    globex: { name: "Globex", tier: "free", users: { owner: { role: "owner" } } },
  },
} as const satisfies Seed;

export const defaultSeed: DefaultSeed = seed;

/** The seed that a mock has unless it is given one, by the names in it. */
export interface DefaultSeed {
  /** Two tenants, so that isolation can be tested. */
  tenants: {
    /** On the enterprise tier. */
    acme: {
      /** An owner, an admin, a member and a viewer. */
      users: Record<"owner" | "admin" | "alice" | "bob", SeedUser>;
      /** `dset_legal_001` to `dset_legal_003`. */
      datasets: Record<"legal" | "contracts" | "filings", SeedDataset>;
      /** One that reads `legal` only, and one that writes everywhere. */
      keys: Record<"search" | "ingest", SeedKey>;
      /** One of each role. */
      robots: Record<"viewer" | "member", SeedRobot>;
    };
    /** On the free tier. */
    globex: {
      /** Its owner. */
      users: Record<"owner", SeedUser>;
    };
  };
}
