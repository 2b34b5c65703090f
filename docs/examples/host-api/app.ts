// A small document service, with Keyward's own routes on the same origin.
// To serve it: await listen(createHostApi(await createBackend(), services), { port: 3000 })
import { Hono } from "hono";
import { type Backend, honoGuard, honoMount } from "keyward/server";
import { accountRoutes } from "./account.js";
import { contextRoutes, type ReadContext } from "./context.js";
import { documentRoutes } from "./documents.js";
import { Records } from "./records.js";
import { type Enqueue, runRoutes } from "./runs.js";

export function createHostApi(backend: Backend, services: { enqueue: Enqueue; readContext: ReadContext }) {
  const records = new Records();
  return (
    new Hono()
      // Public. A caller who does send a credential must send a good one.
      .get("/v1/welcome", honoGuard(backend, { optional: true }), ({ var: { principal }, json }) =>
        json(
          principal
            ? { signed_in: true, documents: records.documentsOf(principal).length }
            : { signed_in: false },
        ),
      )
      .route("/v1", documentRoutes(backend, records))
      .route("/v1", runRoutes(backend, records, services.enqueue))
      .route("/v1", contextRoutes(backend, services.readContext))
      .route("/v1", accountRoutes(backend, records))

      // Keyward deletes a dataset's name, behind datasets:write. Its content is the host's to delete.
      .delete("/v1/datasets/:id", async (c, next) => {
        const id = c.req.param("id");
        await next();
        if (c.res.ok) records.remove(({ dataset_id }) => dataset_id === id);
      })
      // The rest is Keyward: logins, keys (keys:write), verification (keys:verify) and so on.
      .use(honoMount(backend))
  );
}
