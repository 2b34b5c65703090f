import { misconfigured } from "../../src/errors/errors.js";
import type { Principal } from "../../src/generated/models.js";
import { operations } from "../generated/operations.js";
import type { Route } from "../http/app.js";
import { type Gate, passGate } from "../http/guard/guard.js";
import { checkRequirement, type Requirement } from "../http/guard/requirement.js";
import type { Params, Router } from "../http/router.js";
import type { RouteRequest } from "./mock.js";

export type HostHandler = (
  request: Request,
  principal: Principal | null,
  params: Params,
) => Response | Promise<Response>;

/** Puts one of the user's own routes behind the guard, and returns its name. */
export function addHostRoute(
  router: Router<Route>,
  gate: Gate,
  pattern: string,
  requirement: Requirement<RouteRequest>,
  handler: HostHandler,
): string {
  const [, verb, path] = /^\s*([a-z]+)\s+(\/[^\s?#]*)\s*$/i.exec(pattern) ?? [];
  if (!verb || !path) misconfigured('A route is a method and a path, such as "GET /v1/search/:id".');
  const method = verb.toUpperCase();
  const name = `${method} ${path}`;
  checkRequirement(requirement, gate.scopes);
  if (typeof handler !== "function") misconfigured(`${name} needs a handler after its requirement.`);
  const taken = router.match(method, path);
  if (taken && "target" in taken && Object.hasOwn(operations, taken.target.name)) {
    misconfigured(`${name} is Keyward's own ${taken.target.name}. To make it fail, use faults.add.`);
  }

  router.add(method, path, {
    name,
    async serve(exchange, params) {
      const request = exchange.toRequest?.() ?? (exchange.request as Request);
      const { dataset } = requirement;
      const withParams =
        typeof dataset === "function"
          ? { ...requirement, dataset: (copy: Request) => dataset(Object.assign(copy, { params })) }
          : requirement;
      const outcome = await passGate(gate, withParams as Requirement, request, exchange);
      if (!("principal" in outcome)) return outcome;
      const response = await handler(request, outcome.principal, params);
      if (typeof response?.ok !== "boolean")
        throw new TypeError(`The handler of ${name} must return a Response.`);
      return response;
    },
  });
  return name;
}
