import type { Principal, Verdict } from "../../../src/generated/models.js";
import type { Attempt } from "../../core/access/admit.js";
import type { ScopeCatalog } from "../../core/access/scopes.js";
import { inputRefusal, type Refusal } from "../../core/refusal.js";
import { missingCredential, readCredential } from "../credentials.js";
import { type Reply, startTrace, type Trace, toResponse } from "../exchange.js";
import { errorReply, KEY_CHALLENGE, noteRateLimit, withHeaders } from "../reply.js";
import { checkRequirement, type PrincipalFor, type Requirement } from "./requirement.js";

/** Anything that can protect a route: a backend, a mock or a remote guard. */
export interface Guarding {
  /**
   * Wraps one of the host's own routes. The handler runs only for a caller who meets the requirement;
   * anyone else gets Keyward's own refusal. Arguments after the request are passed on.
   *
   * **Without `tenant` in the requirement, every tenant's credentials pass.** Filter by `principal.tenant_id`.
   *
   * @example
   * ```ts
   * import { createBackend } from "keyward/server";
   *
   * const backend = await createBackend();
   * export const search = backend.guard({ scopes: ["search:query"] }, (request, principal) =>
   *   Response.json({ tenant: principal.tenant_id, url: request.url }),
   * );
   * ```
   */
  guard<const Given extends Requirement, Rest extends unknown[] = []>(
    requirement: Given,
    handler: (
      request: Request,
      principal: PrincipalFor<Given>,
      ...rest: Rest
    ) => Response | Promise<Response>,
  ): (request: Request, ...rest: Rest) => Promise<Response>;
}

/** Where a guard gets its verdicts: the backend at hand, or one across the network. */
export interface Gate {
  verify(attempt: Attempt): Promise<Verdict>;
  newRequestId(): string;
  /** The known scopes, if they can be known here. */
  scopes?: ScopeCatalog;
}

/** The principal if the request may pass; otherwise the answer to give. */
export async function passGate(
  gate: Gate,
  requirement: Requirement,
  request: Request,
  trace: Trace,
): Promise<{ principal: Principal | null } | Reply> {
  const { scopes, role, accept, tenant, optional } = requirement;
  const refuse = (refusal: Refusal) =>
    errorReply(trace, accept?.every((kind) => kind === "api_key") ? forKeysOnly(trace, refusal) : refusal);

  const presented = readCredential(request.headers);
  if (!presented) return optional ? { principal: null } : refuse(missingCredential());
  if ("code" in presented) return refuse(presented);

  const dataset =
    typeof requirement.dataset === "function"
      ? await findDataset(requirement.dataset, request)
      : requirement.dataset;
  const verdict = await gate.verify({ ...presented, rule: { scopes, role, accept, dataset }, tenant, trace });
  if (!verdict.valid) return refuse(verdict);
  noteRateLimit(trace, verdict.rate_limit);
  if (requirement.dataset !== undefined && dataset === undefined) {
    return refuse(
      inputRefusal([
        { field: "dataset", message: "is required: the request must name one dataset by its id" },
      ]),
    );
  }
  return { principal: verdict.principal };
}

/** Undefined if the request names none, which includes a body that the function could not parse. */
async function findDataset(
  find: (request: Request) => unknown,
  request: Request,
): Promise<string | undefined> {
  // A copy, so that the function may read the body and the handler still can.
  const copy = request.method === "GET" ? request : request.clone();
  try {
    const id = await find(copy);
    return typeof id === "string" && /^[^\p{C}]{1,200}$/u.test(id) ? id : undefined;
  } catch {
    return undefined;
  } finally {
    // Otherwise the copy would buffer all of an upload that it never reads.
    if (copy !== request && !copy.bodyUsed) copy.body?.cancel().catch(() => {});
  }
}

function forKeysOnly(trace: Trace, refusal: Refusal): Refusal {
  if (refusal.status !== 401) return refusal;
  trace.headers["www-authenticate"] = KEY_CHALLENGE;
  return {
    ...refusal,
    message: refusal.code === "missing_credential" ? "Missing API key" : "Invalid API key",
  };
}

export function createGuard(gate: Gate): Guarding["guard"] {
  return (requirement, handler) => {
    checkRequirement(requirement, gate.scopes);
    return async (request, ...rest) => {
      const trace = startTrace(gate.newRequestId());
      const outcome = await passGate(gate, requirement, request, trace);
      if (!("principal" in outcome)) return toResponse(outcome);
      const principal = outcome.principal as PrincipalFor<typeof requirement>;
      return withHeaders(await handler(request, principal, ...rest), trace.headers);
    };
  };
}
