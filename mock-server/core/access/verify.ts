import type { Verdict } from "../../../src/generated/models.js";
import { isPending } from "../../store/soon.js";
import { UnavailableError } from "../../store/unavailable.js";
import type { Core } from "../context.js";
import { noSuch, type Refusal, refusal } from "../refusal.js";
import { type Admission, type Attempt, admit } from "./admit.js";

/** What to answer when the backend itself failed. Nobody is let in. */
export function failure(core: Core, error: unknown): Refusal {
  core.onError(error);
  return error instanceof UnavailableError
    ? refusal("unavailable", "The server cannot serve requests now. Try again shortly.")
    : refusal("internal", "The server failed. Try again, and report the request id if it goes on.");
}

/** Judges a credential for one of the host's own routes. */
export function verify(core: Core, attempt: Attempt): Promise<Verdict> {
  try {
    const result = admit(core, attempt);
    return isPending(result) ? verdictWhenReady(core, result) : Promise.resolve(toVerdict(result));
  } catch (error) {
    return Promise.resolve(failure(core, error));
  }
}

function verdictWhenReady(core: Core, result: Promise<Admission | Refusal>): Promise<Verdict> {
  return result.then(toVerdict, (error) => failure(core, error));
}

function toVerdict(result: Admission | Refusal): Verdict {
  if (!result.valid) return result;
  const { caller, attempt, rateLimit } = result;
  // Without this, a key that reaches all of its own datasets would pass for another tenant's.
  if (attempt.rule.dataset !== undefined && !caller.hasDataset) {
    return { ...noSuch("dataset"), ...(rateLimit && { rate_limit: rateLimit }) };
  }
  return { valid: true, principal: caller.principal, rate_limit: rateLimit };
}
