import { misconfigured } from "../../src/errors/errors.js";
import { type DrillFault, readFault } from "./faults/catalog.js";

/** One fault at one request. A case is none, one or two of these. */
export interface Strike {
  fault: DrillFault;
  /** An operation and its occurrence, as in `createDataset#2`. */
  request: string;
}

const CLEAN = "clean";
const STRIKE = /^(\w+)\s*@\s*(\S+(?: \S+)?)\s*#\s*([1-9]\d*)$/;

export function replayOf(strikes: readonly Strike[]): string {
  return strikes.map(({ fault, request }) => `${fault}@${request}`).join(" + ") || CLEAN;
}

export function readReplay(given: unknown): Strike[] {
  // It is pasted from a report, so it may have kept its quotes or been broken over lines.
  const text =
    typeof given === "string"
      ? given
          .replace(/\s+/g, " ")
          .trim()
          .replace(/^(["'])(.*)\1$/, "$2")
      : "";
  if (text === CLEAN) return [];
  const strikes = text.split(" + ").map((part) => {
    const [, fault, operation, occurrence] = STRIKE.exec(part) ?? [];
    if (!fault) misconfigured('only must be the replay of a finding, such as "lost_answer@createDataset#1".');
    return { fault: readFault(fault), request: `${operation}#${occurrence}` };
  });
  if (strikes.length > 2 || strikes[0]?.request === strikes[1]?.request)
    misconfigured("only takes one fault, or two at different requests.");
  return strikes;
}
