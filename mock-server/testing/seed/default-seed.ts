import type { Seed } from "./seed.js";

export const defaultSeed = {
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

type DefaultTenants = (typeof defaultSeed)["tenants"];

/** The seed that a mock has unless it is given one. */
export interface DefaultSeed {
  /** `acme` and `globex`. */
  tenants: DefaultTenants;
}
