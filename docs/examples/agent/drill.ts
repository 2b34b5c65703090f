// Two agents that both work on a good day. A drill tells them apart.
import { createClient } from "keyward";
import { type DrillContext, drill } from "keyward/drill";
import type { Mock } from "keyward/mock";

/** The API that they work for. */
function setup(mock: Mock): void {
  mock.route("POST /v1/runs", { scopes: ["objects:write"], idempotent: true }, () =>
    Response.json({ id: "run_1" }),
  );
}

async function naive({ baseUrl, secret, clock }: DrillContext): Promise<void> {
  const client = createClient({ baseUrl, apiKey: secret(), clock });
  for await (const { dataset_id } of client.datasets.list()) {
    const start = () => client.fetch("/v1/runs", { method: "POST", body: dataset_id });
    let response = await start().catch(() => undefined);
    if (!response?.ok) response = await start();
    if (!response.ok) throw new Error(`The run was refused: ${response.status}`);
  }
}

async function mended({ baseUrl, secret, clock }: DrillContext): Promise<void> {
  const client = createClient({ baseUrl, apiKey: secret, clock });
  for await (const { dataset_id } of client.datasets.list()) {
    const idempotencyKey = crypto.randomUUID();
    const response = await client.fetch("/v1/runs", { method: "POST", body: dataset_id, idempotencyKey });
    if (!response.ok) throw new Error(`The run was refused: ${response.status}`);
  }
}

console.log("5. Drilled an agent that starts a run for each dataset, and tries again if that fails\n");
console.log(await drill({ setup, run: naive }));

console.log("\n6. Mended it in those two ways, and drilled it again\n");
const report = await drill({ setup, run: mended });
console.log(report);
report.assert();
