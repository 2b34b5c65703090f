import { drill } from "../../../dist/drill.js";
import { createClient } from "../../../dist/index.js";
import { createMock } from "../../../dist/mock.js";
import { listen } from "../../../dist/server.js";
import { check, interleave, judge, report } from "../support/measure.mjs";

const REQUESTS = 20;
const PLAIN_RUNS = 50;
let sent = 0;

function setup(mock) {
  mock.route("POST /v1/runs", { scopes: ["objects:write"], idempotent: true }, () =>
    Response.json({ id: "run_1" }),
  );
}

/** Reads and writes by turns. */
async function run({ baseUrl, secret, clock }) {
  const onEvent = ({ type }) => type === "request" && sent++;
  const client = createClient({ baseUrl, apiKey: secret, clock, onEvent });
  for (let step = 0; step < REQUESTS / 2; step++) {
    await client.datasets.get("dset_legal_001");
    const init = { method: "POST", body: String(step), idempotencyKey: `step-${step}` };
    const response = await client.fetch("/v1/runs", init);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    await response.json();
  }
}

/** The milliseconds that some work takes, and the requests that it sends. */
async function measure(work) {
  const [start, before] = [performance.now(), sent];
  const result = await work();
  return { result, took: performance.now() - start, requests: sent - before };
}

async function drilled(options) {
  const measured = await measure(() => drill({ setup, run, ...options }));
  check(measured.result.ok, "a correct agent has no finding");
  return measured;
}

// The runs' own work is their requests, sent to one mock that stays up, with no drill in between.
const mock = await createMock();
setup(mock);
const server = await listen(mock, { port: 0 });
const context = {
  baseUrl: server.url,
  secret: () => mock.fixtures.acme.keys.ingest.secret,
  clock: mock.clock,
};
async function plainly() {
  let took = 0;
  for (let made = 0; made < PLAIN_RUNS; made++) {
    mock.reset();
    took += (await measure(() => run(context))).took;
  }
  return took / (PLAIN_RUNS * REQUESTS);
}

const { result, requests } = await drilled();
check(result.untried === 0, "every case is tried");
const medians = await interleave({ drill: async () => (await drilled()).took, request: plainly }, 5);
await server.close();
const ownWork = medians.request * requests;
report(`A drill of a ${REQUESTS}-request agent: ${result.runs} runs, ${requests} requests`, "ms", {
  "the drill": medians.drill,
  "as many requests with no drill": ownWork,
});
judge("times its runs' own work", medians.drill / ownWork, { atMost: 2 });

// All of depth 2 would take minutes, so it is held to the default limit on runs.
const deep = await drilled({ depth: 2 });
const { runs, untried } = deep.result;
report(`The same at depth 2: the first ${runs} of ${runs + untried} runs, ${deep.requests} requests`, "ms", {
  "the drill": deep.took,
  "each run": deep.took / runs,
  "as many requests with no drill": medians.request * deep.requests,
});
