import type { Context, MiddlewareHandler } from "hono";
import type { Principal } from "../../../src/generated/models.js";
import type { Guarding } from "./guard.js";
import { checkRequirement, type PrincipalFor, type Requirement } from "./requirement.js";

const CREDENTIAL_HEADERS = ["authorization", "x-api-key"];

/** Runs a guard for a framework's request, leaving its body for the framework. */
function createCheck<Source>(guarding: Guarding, requirement: Requirement<Source>) {
  checkRequirement(requirement);
  const sources = new WeakMap<Request, Source>();
  const { dataset } = requirement;
  const adapted =
    typeof dataset === "function"
      ? { ...requirement, dataset: (request: Request) => dataset(sources.get(request) as Source) }
      : requirement;
  const guarded = guarding.guard(
    adapted as Requirement,
    (_request, principal, admit: (principal: Principal | null) => void) => {
      admit(principal);
      return new Response(null, { status: 204 });
    },
  );

  return async (source: Source, header: (name: string) => string | string[] | undefined) => {
    const headers = CREDENTIAL_HEADERS.map((name): [string, string] => [name, String(header(name) ?? "")]);
    const request = new Request("http://localhost/", { headers });
    sources.set(request, source);
    let admitted: { principal: Principal | null } | undefined;
    const response = await guarded(request, (principal) => {
      admitted = { principal };
    });
    return { admitted, response };
  };
}

/**
 * Hono middleware. The principal is at `c.var.principal`, and a `dataset` function gets the context.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { createBackend, honoGuard } from "keyward/server";
 *
 * const backend = await createBackend();
 * const canSearch = honoGuard(backend, { scopes: ["search:query"], dataset: (c) => c.req.param("id") });
 * new Hono().get("/search/:id", canSearch, (c) => c.json({ tenant: c.var.principal.tenant_id }));
 * ```
 */
export function honoGuard<const Given extends Requirement<Context>>(
  guarding: Guarding,
  requirement: Given,
): MiddlewareHandler<{
  /** What the middleware puts in `c.var`. */
  Variables: Record<"principal", PrincipalFor<Given>>;
}> {
  const check = createCheck<Context>(guarding, requirement);
  return async (context, next) => {
    const { admitted, response } = await check(context, (name) => context.req.header(name));
    if (!admitted) return response;
    context.set("principal", admitted.principal as PrincipalFor<Given>);
    await next();
    for (const [name, value] of response.headers) {
      if (!context.res.headers.has(name)) context.header(name, value);
    }
  };
}

/** The part of Express's request that the middleware and a `dataset` function can count on. */
export interface ExpressRequest {
  /** The request's headers. */
  headers: Record<string, string | string[] | undefined>;
}

/** The part of Express's response that the middleware uses. */
interface ExpressResponse {
  /** Where the principal is put. */
  locals: Record<string, unknown>;
  /** The status of a refusal. */
  statusCode: number;
  /** Sets a header. */
  setHeader(name: string, value: string): unknown;
  /** Sends a refusal. */
  end(body: string): unknown;
}

/**
 * Express middleware. The principal is at `res.locals.principal`, and a `dataset` function gets `req`.
 *
 * @example
 * ```ts
 * import express, { type Request } from "express";
 * import { createBackend, expressGuard } from "keyward/server";
 *
 * const backend = await createBackend();
 * const canSearch = expressGuard(backend, { scopes: ["search:query"], dataset: (req: Request) => String(req.params.id) });
 * express().get("/search/:id", canSearch, (_req, res) => res.json({ tenant: res.locals.principal.tenant_id }));
 * ```
 */
export function expressGuard<Source extends ExpressRequest>(
  guarding: Guarding,
  requirement: Requirement<Source>,
): <Incoming extends ExpressRequest>(req: Incoming, res: unknown, next: (error?: unknown) => void) => void {
  const check = createCheck<ExpressRequest>(guarding, requirement as Requirement<ExpressRequest>);
  async function run(req: ExpressRequest, res: ExpressResponse): Promise<boolean> {
    const { admitted, response } = await check(req, (name) => req.headers[name]);
    for (const [name, value] of response.headers) res.setHeader(name, value);
    if (admitted) res.locals.principal = admitted.principal;
    else {
      res.statusCode = response.status;
      res.end(await response.text());
    }
    return admitted !== undefined;
  }
  // Express 4 does not look at a returned promise.
  return (req, res, next) =>
    void run(req, res as ExpressResponse).then((admitted) => admitted && next(), next);
}
