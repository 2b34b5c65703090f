import { Hono } from "hono";
import { type Guarding, honoGuard } from "keyward/server";
import { datasetInPath } from "./documents.js";
import type { Records, Run } from "./records.js";

/** Hands a job to a queue. `setImmediate` will do. */
export type Enqueue = (job: () => void) => void;

/** A run counts the words in a dataset, in the background. */
export function runRoutes(keyward: Guarding, records: Records, enqueue: Enqueue) {
  const mayStart = honoGuard(keyward, { scopes: ["runs:write"], dataset: datasetInPath });
  const mayRead = honoGuard(keyward, { scopes: ["runs:read"] });

  return new Hono()
    .post("/datasets/:dataset/runs", mayStart, (c) => {
      const { principal } = c.var;
      const run: Run = {
        run_id: crypto.randomUUID(),
        tenant_id: principal.tenant_id,
        dataset_id: c.req.param("dataset"),
        end_user_id: principal.end_user_id,
        status: "accepted",
        words: null,
      };
      records.addRun(run);
      // The job keeps the principal and never the secret, so revoking the key does not undo accepted work.
      enqueue(() => {
        const texts = records.documentsOf(principal, run.dataset_id).map(({ text }) => text);
        run.words = texts.join(" ").match(/\S+/g)?.length ?? 0;
        run.status = "finished";
      });
      return c.json(run, 202);
    })
    .get("/runs", mayRead, (c) => c.json(records.runsOf(c.var.principal)))
    .get("/runs/:id", mayRead, (c) => {
      const run = records.runsOf(c.var.principal).find(({ run_id }) => run_id === c.req.param("id"));
      return run ? c.json(run) : c.notFound();
    });
}
