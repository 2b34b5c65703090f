import { misconfigured } from "../../src/errors/errors.js";
import { scrub } from "../../src/errors/redact.js";
import { didYouMean } from "../../src/parse/suggest.js";
import { formatNumber } from "../../src/terminal/format-number.js";
import { Baseline } from "./judge/baseline.js";
import { MAX_REQUESTS } from "./judge/monitor.js";
import { duration, times } from "./report/format.js";
import { timeline } from "./report/timeline.js";
import { type Run, type RunnerContext, runOnce } from "./run/run.js";

const TIMEOUT = 120_000;
const KEEP_STATE_INSIDE = "Make the agent's clients and state inside run, and reset your own in setup.";

function whatWentWrong({ ending, timeout }: Run): string | undefined {
  if (ending.how === "returned") return undefined;
  if (ending.how !== "cut_off") return ending.summary;
  if (ending.why === "interrupted") return "was interrupted";
  return ending.why === "flood"
    ? `sent over ${formatNumber(MAX_REQUESTS)} requests, which is the most for a run`
    : `was still running after ${duration(timeout)}`;
}

async function runClean(context: RunnerContext, isSecond: boolean): Promise<Run> {
  const { agent, settings } = context;
  const run = await runOnce(context, { injections: [], timeout: settings.timeout ?? TIMEOUT });
  const isProgram = agent.kind === "program";
  const [subject, when] = [isProgram ? "program" : "agent", isSecond ? "second clean run" : "clean run"];
  const wrong = whatWentWrong(run);
  if (wrong) {
    const advice = isSecond
      ? `It passed the first, so it keeps something between runs.${isProgram ? "" : ` ${KEEP_STATE_INSIDE}`}`
      : "It must pass with no fault before it can be drilled.";
    const lines = timeline(run, (_, text) => text);
    misconfigured(
      [
        `In the ${when}, the ${subject} ${wrong}. ${advice}`,
        ...(lines.length > 0 ? ["", ...lines] : []),
      ].join("\n"),
    );
  }
  if (run.monitor.requests.length === 0 && !isSecond) {
    const advice = isProgram
      ? "It must call KEYWARD_API_URL."
      : "It must call the baseUrl that run is given, and await its calls.";
    misconfigured(`In the clean run, the ${subject} made no request. ${advice}`);
  }
  return run;
}

function checkSameRequests({ agent, settings }: RunnerContext, first: Baseline, second: Baseline): void {
  for (const operation of new Set([...first.operations.keys(), ...second.operations.keys()])) {
    const [before = 0, after = 0] = [first, second].map(({ operations }) => operations.get(operation));
    if (before === after || settings.harmless.has(operation)) continue;
    misconfigured(
      `Two clean runs differ: ${operation} was called ${times(before)} in the first and ${times(after)} in the second. ` +
        `A drill needs the same requests each time, in any order. ${agent.kind === "function" ? `${KEEP_STATE_INSIDE} ` : ""}` +
        "If that number may vary, name the operation as harmless.",
    );
  }
}

/**
 * Runs the agent with no fault. Unless one case is being replayed, runs it a second time to check that it
 * sends the same requests.
 */
export async function runBaseline(
  context: RunnerContext,
): Promise<{ runs: [Run, ...Run[]]; baseline: Baseline }> {
  const first = await runClean(context, false);
  const baseline = new Baseline(first.monitor.requests);
  const called = [...baseline.operations.keys()];
  const unknown = [...context.settings.harmless].find((operation) => !called.includes(operation));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, called) || `. It calls ${called.join(", ")}.`;
    misconfigured(`harmless names "${scrub(unknown)}", which the agent does not call${hint}`);
  }
  if (context.settings.only) return { runs: [first], baseline };

  const second = await runClean(context, true);
  checkSameRequests(context, baseline, new Baseline(second.monitor.requests));
  return { runs: [first, second], baseline };
}
