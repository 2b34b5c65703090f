import { misconfigured } from "../../../src/errors/errors.js";
import { scrub } from "../../../src/errors/redact.js";
import { didYouMean } from "../../../src/parse/suggest.js";

/** What a drill does to a request. After the last three the agent should stop, and after the others finish. */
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

interface Description {
  should: "finish" | "stop";
  /** The status that shows that it struck. Null for a broken connection. */
  status: number | null;
  /** Continues "When…". */
  story(request: string): string;
}

export const CATALOG: Record<DrillFault, Description> = {
  lost_request: { should: "finish", status: null, story: (at) => `${at} was lost on its way` },
  lost_answer: { should: "finish", status: null, story: (at) => `the answer to ${at} was lost` },
  unavailable: { should: "finish", status: 503, story: (at) => `${at} got a 503` },
  rate_limited: { should: "finish", status: 429, story: (at) => `${at} got a 429` },
  expired: { should: "finish", status: 401, story: (at) => `its token expired at ${at}` },
  rotated: { should: "finish", status: 401, story: (at) => `its key was rotated at ${at}` },
  revoked: { should: "stop", status: 401, story: (at) => `its credential was revoked at ${at}` },
  forbidden: { should: "stop", status: 403, story: (at) => `its key lost the scope for ${at}` },
  exhausted: { should: "stop", status: 402, story: (at) => `its key ran out of credits at ${at}` },
};

export const FAULTS = Object.keys(CATALOG) as DrillFault[];

export function shouldFinish(strikes: readonly { fault: DrillFault }[]): boolean {
  return strikes.every(({ fault }) => CATALOG[fault].should === "finish");
}

export function readFault(name: string): DrillFault {
  if (Object.hasOwn(CATALOG, name)) return name as DrillFault;
  const hint = didYouMean(name, FAULTS) || `. The faults are ${FAULTS.join(", ")}.`;
  return misconfigured(`There is no fault "${scrub(name)}"${hint}`);
}
