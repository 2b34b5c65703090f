import { setMaxListeners } from "node:events";
import type { MockClock } from "../../mock/clock.js";
import type { Agent, Observer } from "../agent.js";
import { shouldFinish } from "../faults/catalog.js";
import type { Baseline } from "../judge/baseline.js";
import { Watch } from "../judge/watch.js";
import type { DrillContext } from "../options.js";
import type { Strike } from "../replay.js";
import type { Settings } from "../settings.js";
import type { Doors } from "./doors.js";
import { type CutOff, type Ending, endingOf, linesOf } from "./ending.js";
import type { Leak } from "./secrets.js";
import { type Stage, setStage } from "./stage.js";
import { Traffic } from "./traffic.js";

/** What stays the same from run to run. */
export interface Course {
  agent: Agent;
  settings: Settings;
  doors: Doors;
  interrupt: AbortSignal | undefined;
}

export interface RunPlan {
  strikes: readonly Strike[];
  timeout: number;
  baseline?: Baseline;
}

/** What one run did. It holds no secret. */
export interface Run extends RunPlan {
  watch: Watch;
  ending: Ending;
  leaks: Leak[];
  output: string[];
  /** In real milliseconds. */
  took: number;
}

type Outcome = { result: unknown } | { error: unknown } | { cutOff: CutOff };

/** Once its run is over, an agent that waits on this clock never wakes. */
function clockFor(clock: MockClock, over: AbortSignal): DrillContext["clock"] {
  return {
    now: clock.now,
    async sleep(milliseconds) {
      // As for `setTimeout`, what is not a number means no wait.
      if (!over.aborted) await clock.sleep(Number.isFinite(Number(milliseconds)) ? Number(milliseconds) : 0);
      if (over.aborted) await new Promise(() => {});
    },
  };
}

async function perform(
  { agent, interrupt }: Course,
  stage: Stage,
  watch: Watch,
  observer: Observer,
  timeout: number,
) {
  const { mock, secrets } = stage;
  const over = new AbortController();
  const { signal } = over;
  setMaxListeners(0, signal);
  const context = {
    baseUrl: mock.baseUrl,
    secret: () => secrets.current,
    clock: clockFor(mock.clock, signal),
    fixtures: mock.fixtures,
    signal,
  };
  // Not `setTimeout`, which a test's fake timers would stop.
  const deadline = AbortSignal.timeout(timeout);
  const cutOff = new Promise<Outcome>((resolve) => {
    watch.onCutOff = (why) => resolve({ cutOff: why });
    deadline.addEventListener("abort", () => resolve({ cutOff: "timeout" }), { signal });
    interrupt?.addEventListener("abort", () => resolve({ cutOff: "interrupted" }), { signal });
    if (interrupt?.aborted) resolve({ cutOff: "interrupted" });
  });
  const settled = (async () => agent.run(context, observer))().then(
    (result): Outcome => ({ result }),
    (error): Outcome => ({ error }),
  );
  const outcome = await Promise.race([cutOff, settled]);
  over.abort(new Error("This run of the drill is over."));
  if (agent.kind === "program") await settled;
  return outcome;
}

async function conclude(
  { check }: Settings,
  plan: RunPlan,
  { mock, secrets }: Stage,
  outcome: Outcome,
): Promise<Ending> {
  if ("cutOff" in outcome) return { how: "cut_off", why: outcome.cutOff };
  if ("error" in outcome) return endingOf("threw", outcome.error, secrets);
  try {
    if (shouldFinish(plan.strikes)) await check?.({ mock, result: outcome.result });
    return { how: "returned" };
  } catch (error) {
    return endingOf("failed_check", error, secrets);
  }
}

/** Runs the agent once, on a mock and a port of its own. */
export async function runOnce(course: Course, plan: RunPlan): Promise<Run> {
  const { agent, settings, doors } = course;
  const door = await doors.open();
  const stage = await setStage(settings, door.url);
  const { secrets } = stage;
  const watch = new Watch(plan.baseline);
  const traffic = new Traffic(stage, plan.strikes, watch);
  door.admit((request, context) => traffic.handle(request, context));

  const observer = { secrets, output: "" };
  const start = performance.now();
  const outcome = await perform(course, stage, watch, observer, plan.timeout);
  const took = performance.now() - start;
  await ("cutOff" in outcome && agent.kind === "function" ? door.detain() : door.close());

  const ending = await conclude(settings, plan, stage, outcome);
  const output = linesOf(observer.output, secrets, "end");
  return { ...plan, watch, ending, leaks: [...secrets.leaks.values()], output, took };
}
