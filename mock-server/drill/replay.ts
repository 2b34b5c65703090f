import { misconfigured } from "../../src/errors/errors.js";
import { type DrillFault, readFault } from "./faults/catalog.js";

/** One fault at one request. A case has zero, one or two injections. */
export interface Injection {
  fault: DrillFault;
  /** An operation and its occurrence, as in `createDataset#2`. */
  request: string;
}

const CLEAN = "clean";
const INJECTION_PATTERN = /^(\w+)\s*@\s*(\S+(?: \S+)?)\s*#\s*([1-9]\d*)$/;

export function replayOf(injections: readonly Injection[]): string {
  return injections.map(({ fault, request }) => `${fault}@${request}`).join(" + ") || CLEAN;
}

export function readReplay(given: unknown): Injection[] {
  // It is pasted from a report, so it may have kept its quotes or been broken over lines.
  const text =
    typeof given === "string"
      ? given
          .replace(/\s+/g, " ")
          .trim()
          .replace(/^(["'])(.*)\1$/, "$2")
      : "";
  if (text === CLEAN) return [];
  const injections = text.split(" + ").map((part) => {
    const [, fault, operation, occurrence] = INJECTION_PATTERN.exec(part) ?? [];
    if (!fault) misconfigured('only must be the replay of a finding, such as "lost_answer@createDataset#1".');
    return { fault: readFault(fault), request: `${operation}#${occurrence}` };
  });
  if (injections.length > 2 || injections[0]?.request === injections[1]?.request)
    misconfigured("only takes one fault, or two at different requests.");
  return injections;
}
