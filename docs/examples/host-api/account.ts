import { Hono } from "hono";
import type { Principal } from "keyward";
import { type Guarding, honoGuard } from "keyward/server";
import type { Records } from "./records.js";

const CENTS_A_DOCUMENT = 2;
const CENTS_A_RUN = 10;

export function accountRoutes(keyward: Guarding, records: Records) {
  const totals = (principal: Principal) => ({
    documents: records.documentsOf(principal).length,
    runs: records.runsOf(principal).length,
  });

  return new Hono()
    .get("/storage", honoGuard(keyward, { scopes: ["usage:read"] }), (c) => c.json(totals(c.var.principal)))
    .get("/billing", honoGuard(keyward, { scopes: ["billing:read"] }), (c) => {
      // The bill is the whole tenant's, whichever datasets the caller reaches.
      const { documents, runs } = totals({ ...c.var.principal, dataset_access_mode: "all_available" });
      return c.json({ documents, runs, cents: documents * CENTS_A_DOCUMENT + runs * CENTS_A_RUN });
    })
    .delete("/content", honoGuard(keyward, { scopes: ["admin:*"] }), (c) => {
      records.remove(({ tenant_id }) => tenant_id === c.var.principal.tenant_id);
      return c.body(null, 204);
    });
}
