import { inspect } from "node:util";
import { shorten } from "../../../src/terminal/text.js";
import { ProgramFailure } from "../agent.js";
import type { Secrets } from "./secrets.js";

const MAX_SUMMARY_LENGTH = 200;
const MAX_LINE_LENGTH = 300;
const MAX_LINES = 20;
/** Formats an error as Node prints an uncaught one, but without truncating strings. */
const AS_LOGGED = { depth: 5, maxStringLength: null, breakLength: Infinity };

/** How a run ended. Its texts hold no secret. */
export type Ending =
  | { how: "returned" }
  /** `summary` completes the sentence "the agent…". */
  | { how: "threw" | "failed_check"; summary: string; stack: string[] }
  | { how: "cut_off"; why: CutOff };

export type CutOff = "timeout" | "flood" | "kept_trying" | "interrupted";

export function linesOf(text: string, secrets: Secrets, from: "start" | "end"): string[] {
  const lines = secrets
    .hide(text)
    .split("\n")
    .filter((line) => line.trim());
  const kept = from === "start" ? lines.slice(0, MAX_LINES) : lines.slice(-MAX_LINES);
  return kept.map((line) => shorten(line.trimEnd(), MAX_LINE_LENGTH));
}

/** The stack without Node's frames and the drill's. */
function userFrames(stack: string): string {
  const ours = new URL(".", import.meta.url).pathname;
  const isInternal = (line: string) =>
    /^\s+at /.test(line) && (line.includes("node:") || line.includes(ours));
  return stack
    .split("\n")
    .filter((line) => !isInternal(line))
    .join("\n");
}

export function endingOf(how: "threw" | "failed_check", error: unknown, secrets: Secrets): Ending {
  // Redact before truncating, since half a secret would not be recognised.
  const brief = (text: string) => shorten(secrets.hide(text.replace(/\s+/g, " ").trim()), MAX_SUMMARY_LENGTH);
  if (error instanceof ProgramFailure) return { how, summary: brief(error.message), stack: [] };

  const logged = inspect(error, AS_LOGGED);
  if (how === "threw") secrets.search(logged, "error");
  const { name = "Error", message, stack } = Object(error);
  const text =
    typeof error === "string" ? error : typeof message === "string" ? `${name}: ${message}` : logged;
  const summary = `${how === "threw" ? "threw" : "returned, but check threw"} "${brief(text).replace(/\.$/, "")}"`;
  return { how, summary, stack: linesOf(userFrames(String(stack ?? "")), secrets, "start") };
}
