import type { Seed } from "../mock/seed/seed.js";
import type { DrillContext } from "./options.js";
import type { Secrets } from "./run/secrets.js";

/** What is drilled: a function in this process, or a program. */
export interface Agent {
  kind: "function" | "program";
  /** A program settles soon after `context.signal` aborts. A function may never. */
  run(context: DrillContext<Seed>, observer: Observer): unknown;
  /** What its user writes to run one case. */
  replayLine(replay: string): string;
}

/** Where an agent tells what only it can see of a run. */
export interface Observer {
  secrets: Secrets;
  /** The end of what it printed. */
  output: string;
}

/** How a program fails. Its message continues "the program…". */
export class ProgramFailure extends Error {}
