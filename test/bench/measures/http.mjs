import { fileURLToPath } from "node:url";
import { requestsPerSecond, startServer } from "../support/load.mjs";
import { interleave, judge, report } from "../support/measure.mjs";

const node24 = fileURLToPath(new URL("../node_modules/node/bin/node", import.meta.url));
const servers = {
  Keyward: await startServer("keyward"),
  emulate: await startServer("emulate"),
  "bare node:http": await startServer("bare"),
  "Keyward on Node 24": await startServer("keyward", node24),
  "@workos/emulate on Node 24": await startServer("workos", node24),
};
try {
  const samplers = Object.entries(servers).map(([name, server]) => [
    name,
    () => requestsPerSecond(server, 16, 400),
  ]);
  const rate = await interleave(Object.fromEntries(samplers), 21);
  report("An authenticated GET over HTTP, 16 connections", "a second", rate);
  judge(
    "times the faster emulator",
    rate.Keyward / Math.max(rate.emulate, rate["@workos/emulate on Node 24"]),
    { atLeast: 1.5 },
  );
} finally {
  for (const server of Object.values(servers)) server.stop();
}
