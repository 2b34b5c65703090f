import { setMaxListeners } from "node:events";
import type { MockClock } from "../../mock/clock.js";
import type { Agent, Observer } from "../agent.js";
import { shouldFinish } from "../faults/catalog.js";
import type { Baseline } from "../judge/baseline.js";
import { RequestMonitor } from "../judge/monitor.js";
import type { DrillContext } from "../options.js";
import type { Injection } from "../replay.js";
import type { Settings } from "../settings.js";
import { type CutOff, type Ending, endingOf, linesOf } from "./ending.js";
import { createEnvironment, type RunEnvironment } from "./environment.js";
import { FaultProxy } from "./fault-proxy.js";
import type { Ports } from "./ports.js";
import type { Leak } from "./secrets.js";

/** What stays the same from run to run. */
export interface RunnerContext {
  agent: Agent;
  settings: Settings;
  ports: Ports;
  interrupt: AbortSignal | undefined;
}

export interface RunPlan {
  injections: readonly Injection[];
  timeout: number;
  baseline?: Baseline;
}

/** What one run did. It holds no secret. */
export interface Run extends RunPlan {
  monitor: RequestMonitor;
  ending: Ending;
  leaks: Leak[];
  output: string[];
  /** In real milliseconds. */
  took: number;
}

type AgentResult = { result: unknown } | { error: unknown } | { cutOff: CutOff };

/** Once its run is over, an agent that waits on this clock never wakes. */
function clockFor(clock: MockClock, finished: AbortSignal): DrillContext["clock"] {
  return {
    now: clock.now,
    async sleep(milliseconds) {
      // As with `setTimeout`, a value that is not a number means no wait.
      if (!finished.aborted)
        await clock.sleep(Number.isFinite(Number(milliseconds)) ? Number(milliseconds) : 0);
      if (finished.aborted) await new Promise(() => {});
    },
  };
}

async function runAgent(
  { agent, interrupt }: RunnerContext,
  environment: RunEnvironment,
  monitor: RequestMonitor,
  observer: Observer,
  timeout: number,
) {
  const { mock, secrets } = environment;
  const finished = new AbortController();
  const { signal } = finished;
  setMaxListeners(0, signal);
  const agentContext = {
    baseUrl: mock.baseUrl,
    secret: () => secrets.current,
    clock: clockFor(mock.clock, signal),
    fixtures: mock.fixtures,
    signal,
  };
  // Not `setTimeout`, which a test's fake timers would stop.
  const deadline = AbortSignal.timeout(timeout);
  const cutOff = new Promise<AgentResult>((resolve) => {
    monitor.onCutOff = (why) => resolve({ cutOff: why });
    deadline.addEventListener("abort", () => resolve({ cutOff: "timeout" }), { signal });
    interrupt?.addEventListener("abort", () => resolve({ cutOff: "interrupted" }), { signal });
    if (interrupt?.aborted) resolve({ cutOff: "interrupted" });
  });
  const settled = (async () => agent.run(agentContext, observer))().then(
    (result): AgentResult => ({ result }),
    (error): AgentResult => ({ error }),
  );
  const outcome = await Promise.race([cutOff, settled]);
  finished.abort(new Error("This run of the drill is over."));
  if (agent.kind === "program") await settled;
  return outcome;
}

async function checkEnding(
  { check }: Settings,
  plan: RunPlan,
  { mock, secrets }: RunEnvironment,
  outcome: AgentResult,
): Promise<Ending> {
  if ("cutOff" in outcome) return { how: "cut_off", why: outcome.cutOff };
  if ("error" in outcome) return endingOf("threw", outcome.error, secrets);
  try {
    if (shouldFinish(plan.injections)) await check?.({ mock, result: outcome.result });
    return { how: "returned" };
  } catch (error) {
    return endingOf("failed_check", error, secrets);
  }
}

/** Runs the agent once, on a mock and a port of its own. */
export async function runOnce(context: RunnerContext, plan: RunPlan): Promise<Run> {
  const { agent, settings, ports } = context;
  const port = await ports.open();
  const environment = await createEnvironment(settings, port.url);
  const { secrets } = environment;
  const monitor = new RequestMonitor(plan.baseline);
  const proxy = new FaultProxy(environment, plan.injections, monitor);
  port.setHandler((request, adapterContext) => proxy.handle(request, adapterContext));

  const observer = { secrets, output: "" };
  const start = performance.now();
  const outcome = await runAgent(context, environment, monitor, observer, plan.timeout);
  const took = performance.now() - start;
  await ("cutOff" in outcome && agent.kind === "function" ? port.stall() : port.close());

  const ending = await checkEnding(settings, plan, environment, outcome);
  const output = linesOf(observer.output, secrets, "end");
  return { ...plan, monitor, ending, leaks: [...secrets.leaks.values()], output, took };
}
