import { misconfigured } from "../../src/errors/errors.js";
import { checkNames } from "../input/check-options.js";
import type { DefaultSeed } from "../mock/seed/default-seed.js";
import type { Seed } from "../mock/seed/seed.js";
import type { Agent } from "./agent.js";
import type { DrillOptions } from "./options.js";
import { createReport } from "./report/report.js";
import type { DrillReport } from "./report/types.js";
import { runDrill } from "./run-drill.js";
import { readSettings } from "./settings.js";

const OPTIONS = [
  ...["run", "setup", "check", "credential", "mockOptions"],
  ...["only", "faults", "depth", "maxRuns", "timeout", "harmless"],
];

/**
 * Runs an agent clean, then again from the same state with each fault at each request, and reports the
 * runs that gave up, did something twice or not at all, kept trying, hung or leaked a secret.
 *
 * @throws `ConfigurationError` if an option is wrong, or a clean run fails, makes no request or differs from a second one.
 * @example
 * ```ts
 * import { createClient } from "keyward";
 * import { drill } from "keyward/drill";
 *
 * const report = await drill({
 *   run: ({ baseUrl, secret, clock }) =>
 *     createClient({ baseUrl, apiKey: secret, clock }).datasets.create({ name: "Leases" }),
 * });
 * console.log(report);
 * report.assert();
 * ```
 */
export async function drill<Result, const Given extends Seed | string | Uint8Array = DefaultSeed>(
  options: DrillOptions<Result, Given>,
): Promise<DrillReport> {
  if (typeof options?.run !== "function")
    misconfigured("drill takes { run }, a function that runs your agent.");
  checkNames("drill", options, OPTIONS);
  const { run, ...common } = options as unknown as DrillOptions<unknown, Seed>;
  const agent: Agent = {
    kind: "function",
    run: (context) => run(context),
    replayLine: (replay) => `only: ${JSON.stringify(replay)}`,
  };
  return createReport(await runDrill(agent, readSettings(common)));
}
