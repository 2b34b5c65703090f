// Runs every part, or those named: node measures/postgres.mjs flood minting
import { startCluster } from "../../postgres/support/cluster.js";
import { flood } from "../support/postgres/flood.mjs";
import { growth } from "../support/postgres/growth.mjs";
import { minting } from "../support/postgres/minting.mjs";
import { manyCallers, oneCaller } from "../support/postgres/verifying.mjs";
import { Workbench } from "../support/postgres/workbench.mjs";

const PARTS = { oneCaller, manyCallers, flood, minting, growth };

const cluster = await startCluster();
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
    const bench = new Workbench(cluster.url);
    await PARTS[name](bench).finally(() => bench.close());
  }
} finally {
  await cluster.remove();
}
