import type { Seed } from "../mock/seed/seed.js";
import type { DrillContext } from "./options.js";
import type { Secrets } from "./run/secrets.js";

/** What is drilled: a function in this process, or a program. */
export interface Agent {
  kind: "function" | "program";
  /** A program is killed when `context.signal` aborts. A function cannot be, and may never settle. */
  run(context: DrillContext<Seed>, observer: Observer): unknown;
  /** The option or command line that replays one case. */
  replayLine(replay: string): string;
}

/** Collects what the requests do not show of a run: a program's output, and any secret in it. */
export interface Observer {
  secrets: Secrets;
  /** The end of what it printed. */
  output: string;
}

/** A program's failure. The message completes the sentence "the program…". */
export class ProgramFailure extends Error {}
