import { misconfigured } from "../../../src/errors/errors.js";
import { scrub } from "../../../src/errors/redact.js";
import { didYouMean } from "../../../src/parse/suggest.js";

/**
 * A fault that a drill injects into a request. The agent should stop after `revoked`, `forbidden` or
 * `exhausted`, and should finish its work after any other.
 */
export type DrillFault =
  | "lost_request"
  | "lost_answer"
  | "unavailable"
  | "rate_limited"
  | "expired"
  | "rotated"
  | "revoked"
  | "forbidden"
  | "exhausted";

interface FaultDefinition {
  should: "finish" | "stop";
  /** The response status that shows that the fault took effect. Null for a broken connection. */
  status: number | null;
  /** Completes the sentence "When…". */
  describe(request: string): string;
}

export const CATALOG: Record<DrillFault, FaultDefinition> = {
  lost_request: { should: "finish", status: null, describe: (at) => `${at} was lost on its way` },
  lost_answer: { should: "finish", status: null, describe: (at) => `the answer to ${at} was lost` },
  unavailable: { should: "finish", status: 503, describe: (at) => `${at} got a 503` },
  rate_limited: { should: "finish", status: 429, describe: (at) => `${at} got a 429` },
  expired: { should: "finish", status: 401, describe: (at) => `its token expired at ${at}` },
  rotated: { should: "finish", status: 401, describe: (at) => `its key was rotated at ${at}` },
  revoked: { should: "stop", status: 401, describe: (at) => `its credential was revoked at ${at}` },
  forbidden: { should: "stop", status: 403, describe: (at) => `its key lost the scope for ${at}` },
  exhausted: { should: "stop", status: 402, describe: (at) => `its key ran out of credits at ${at}` },
};

export const FAULTS = Object.keys(CATALOG) as DrillFault[];

export function shouldFinish(injections: readonly { fault: DrillFault }[]): boolean {
  return injections.every(({ fault }) => CATALOG[fault].should === "finish");
}

export function readFault(name: string): DrillFault {
  if (Object.hasOwn(CATALOG, name)) return name as DrillFault;
  const hint = didYouMean(name, FAULTS) || `. The faults are ${FAULTS.join(", ")}.`;
  return misconfigured(`There is no fault "${scrub(name)}"${hint}`);
}
