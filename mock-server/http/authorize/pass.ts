import type { Principal } from "../../../src/generated/models.js";
import { inputRefusal, type Refusal } from "../../core/refusal.js";
import { isForOthers, missingCredential, readCredential } from "../credentials.js";
import type { Reply, Trace } from "../exchange.js";
import { errorReply, noteCredits, noteRateLimit } from "../reply.js";
import { type Gate, hostFault } from "./gate.js";
import type { Requirement } from "./requirement.js";
import { type Extras, readTerms, type Terms } from "./terms.js";

type Passed = { principal: Principal | null };

/** The principal if the request may pass; otherwise the answer to give. */
export async function passGate<Source = Request>(
  gate: Gate,
  requirement: Requirement<Source>,
  request: Request,
  trace: Trace,
  extras: Extras<Source> = {},
): Promise<Passed | Reply> {
  const outcome = await judge(gate, requirement, request, trace, extras);
  if ("principal" in outcome) return outcome;
  const { accept, scopes, resource } = requirement;
  const keysOnly = accept?.every((kind) => kind === "api_key");
  return errorReply(trace, keysOnly ? forKeysOnly(outcome) : outcome, { keysOnly, scopes, resource });
}

async function judge<Source>(
  gate: Gate,
  requirement: Requirement<Source>,
  request: Request,
  trace: Trace,
  extras: Extras<Source>,
): Promise<Passed | Refusal> {
  const { scopes, role, accept, tenant, resource, optional } = requirement;
  const presented = readCredential(request.headers);
  if (!presented) return optional ? { principal: null } : missingCredential();
  if ("code" in presented)
    return optional && isForOthers(request.headers.get("authorization")) ? { principal: null } : presented;

  let terms: Terms;
  try {
    terms = await readTerms(requirement, request, extras);
  } catch (error) {
    return hostFault(gate, error, trace.requestId);
  }
  const { dataset, cost, unmet } = terms;
  const rule = { scopes, role, accept, dataset, resource };
  const verdict = await gate.verify({ ...presented, rule, tenant, cost, trace });
  if (!verdict.valid) return verdict;
  noteRateLimit(trace, verdict.rate_limit);
  noteCredits(trace, verdict.credits);
  if (!unmet) return { principal: verdict.principal };

  const { field, message, thrown } = unmet;
  // A body that does not parse is the caller's doing. Anything else may be a slip in the function.
  if (thrown !== undefined && (thrown as Error | null)?.name !== "SyntaxError") {
    const report = `The requirement's ${field} function threw, so a request got 400.`;
    gate.onError(new Error(report, { cause: thrown }), trace.requestId);
  }
  return inputRefusal([{ field, message }]);
}

function forKeysOnly(reason: Refusal): Refusal {
  if (reason.status !== 401) return reason;
  return { ...reason, message: reason.code === "missing_credential" ? "Missing API key" : "Invalid API key" };
}
