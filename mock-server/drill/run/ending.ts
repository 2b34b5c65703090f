import { inspect } from "node:util";
import { shorten } from "../../../src/terminal/text.js";
import { ProgramFailure } from "../agent.js";
import type { Secrets } from "./secrets.js";

const LONGEST_SUMMARY = 200;
const LONGEST_LINE = 300;
const MOST_LINES = 20;
/** As Node shows an error that nothing caught, but with no string cut short. */
const AS_LOGGED = { depth: 5, maxStringLength: null, breakLength: Infinity };

/** How a run ended. Its texts hold no secret. */
export type Ending =
  | { how: "returned" }
  /** `summary` continues "the agent…". */
  | { how: "threw" | "failed_check"; summary: string; stack: string[] }
  | { how: "cut_off"; why: CutOff };

export type CutOff = "timeout" | "flood" | "kept_trying" | "interrupted";

export function linesOf(text: string, secrets: Secrets, from: "start" | "end"): string[] {
  const lines = secrets
    .hide(text)
    .split("\n")
    .filter((line) => line.trim());
  const kept = from === "start" ? lines.slice(0, MOST_LINES) : lines.slice(-MOST_LINES);
  return kept.map((line) => shorten(line.trimEnd(), LONGEST_LINE));
}

/** The stack without Node's frames and the drill's. */
function usersFrames(stack: string): string {
  const ours = new URL(".", import.meta.url).pathname;
  const isOthers = (line: string) => /^\s+at /.test(line) && (line.includes("node:") || line.includes(ours));
  return stack
    .split("\n")
    .filter((line) => !isOthers(line))
    .join("\n");
}

export function endingOf(how: "threw" | "failed_check", error: unknown, secrets: Secrets): Ending {
  // Cut only once it is hidden, since half a secret would not be recognised.
  const brief = (text: string) => shorten(secrets.hide(text.replace(/\s+/g, " ").trim()), LONGEST_SUMMARY);
  if (error instanceof ProgramFailure) return { how, summary: brief(error.message), stack: [] };

  const logged = inspect(error, AS_LOGGED);
  if (how === "threw") secrets.search(logged, "error");
  const { name = "Error", message, stack } = Object(error);
  const said =
    typeof error === "string" ? error : typeof message === "string" ? `${name}: ${message}` : logged;
  const summary = `${how === "threw" ? "threw" : "returned, but check threw"} "${brief(said).replace(/\.$/, "")}"`;
  return { how, summary, stack: linesOf(usersFrames(String(stack ?? "")), secrets, "start") };
}
