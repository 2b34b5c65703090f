import { node24 } from "../../package/node-24.mjs";
import { removeScratch } from "../../package/scratch.mjs";
import { requestsPerSecond, startServer } from "../support/load.mjs";
import { interleave, judge, report } from "../support/measure.mjs";

process.on("exit", removeScratch);
const servers = {
  Keyward: await startServer("keyward"),
  emulate: await startServer("emulate"),
  "bare node:http": await startServer("bare"),
  "Keyward on Node 24": await startServer("keyward", await node24()),
  "@workos/emulate on Node 24": await startServer("workos", await node24()),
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
