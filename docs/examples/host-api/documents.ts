import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { type Guarding, honoGuard } from "keyward/server";
import type { Records } from "./records.js";

export const datasetInPath = (c: Context) => c.req.param("dataset");

export function documentRoutes(keyward: Guarding, records: Records) {
  const mayUpload = honoGuard(keyward, { scopes: ["objects:write"], dataset: datasetInPath });
  const mayRead = honoGuard(keyward, { scopes: ["datasets:read"], dataset: datasetInPath });
  const maySearch = honoGuard(keyward, { scopes: ["search:query"] });
  const mayExport = honoGuard(keyward, { scopes: ["datasets:read"], accept: ["api_key"] });

  return new Hono()
    .put("/datasets/:dataset/documents/:name", mayUpload, bodyLimit({ maxSize: 1024 * 1024 }), async (c) => {
      const { dataset: dataset_id, name } = c.req.param();
      records.putDocument({
        tenant_id: c.var.principal.tenant_id,
        dataset_id,
        name,
        text: await c.req.text(),
      });
      return c.body(null, 204);
    })
    .get("/datasets/:dataset/documents", mayRead, (c) =>
      c.json(records.documentsOf(c.var.principal, c.req.param("dataset")).map(({ name }) => name)),
    )
    .get("/search", maySearch, (c) => {
      const phrase = (c.req.query("q") ?? "").toLowerCase();
      const hits = records
        .documentsOf(c.var.principal)
        .filter(({ text }) => text.toLowerCase().includes(phrase));
      return c.json(hits.map(({ dataset_id, name }) => ({ dataset_id, name })));
    })
    .get("/export", mayExport, (c) => c.json(records.documentsOf(c.var.principal)));
}
