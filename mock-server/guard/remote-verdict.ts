import { ValidationError } from "../../src/errors/api-errors.js";
import type { Principal, Verdict } from "../../src/generated/models.js";
import type { Client } from "../../src/resources/client-types.js";
import type { Attempt } from "../core/access/attempt.js";
import { DEFAULT_COST } from "../http/authorize/requirement.js";

function isVerdict(verdict: Verdict): boolean {
  if (verdict.valid === true) return typeof verdict.principal?.tenant_id === "string";
  return (
    verdict.valid === false &&
    verdict.status >= 400 &&
    verdict.status < 600 &&
    typeof verdict.message === "string"
  );
}

/** A server from before credits leaves these out. */
function complete(principal: Principal): Principal {
  const { metadata = {}, chain = [principal.credential_id], charge_id = null } = principal;
  return { ...principal, metadata, chain, charge_id };
}

/** Asks the server. Its retries share one idempotency key, so they are charged once. Rejects unless it gets a verdict. */
export async function fetchVerdict(client: Client, attempt: Attempt): Promise<Verdict> {
  const { secret, channel, rule, cost } = attempt;
  let verdict: Verdict;
  try {
    verdict = await client.keys.verify({
      credential: secret,
      header: channel === "x-api-key" ? channel : "authorization",
      scopes: rule.scopes,
      role: rule.role,
      accept: rule.accept,
      dataset_id: rule.dataset,
      resource: rule.resource,
      // A server from before credits refuses the field.
      cost: cost === DEFAULT_COST ? undefined : cost,
    });
  } catch (error) {
    // It also charges nothing, which is all that 0 asks.
    if (cost === 0 && error instanceof ValidationError && error.details.some(({ field }) => field === "cost"))
      return fetchVerdict(client, { ...attempt, cost: undefined });
    throw error;
  }
  if (!isVerdict(verdict)) throw new Error("The answer to /v1/credentials/verify is not a verdict.");
  return verdict.valid ? { ...verdict, principal: complete(verdict.principal) } : verdict;
}
