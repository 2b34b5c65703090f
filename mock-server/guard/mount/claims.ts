import { misconfigured } from "../../../src/errors/errors.js";
import type { AdapterContext, Claim, RequestContext } from "../../http/exchange.js";

/** A backend, a mock, or anything else with a `Request → Response` function. */
export interface Servable {
  /** Serves one request. */
  fetch(request: Request, context?: RequestContext): Response | Promise<Response>;
}

/** What can be mounted in a host's app: a backend, a mock, or a fetch handler such as `mcpGuard` returns. */
export type Mountable = Servable | ((request: Request) => Response | Promise<Response>);

// Which paths each of Keyward's fetch handlers serves. A WeakMap, because the user passes the bare
// function from where it is made to where it is mounted, so no argument of ours can go with it.
const claims = new WeakMap<object, Claim>();

/** Limits a mounted handler to these paths, and leaves the rest to the host. By default it gets every path. */
export function claimPaths(handler: object, claim: Claim): void {
  claims.set(handler, claim);
}

export interface Mounted {
  claims: Claim;
  fetch(request: Request, context: AdapterContext): Promise<Response>;
}

export function readMountable(name: string, target: Mountable): Mounted {
  const handler = typeof target === "function" ? target : target?.fetch;
  if (typeof handler !== "function")
    misconfigured(`${name}() takes a backend, a mock or a fetch handler. Did you forget to await it?`);
  return {
    claims: claims.get(handler) ?? (() => true),
    fetch: async (request, context) =>
      typeof target === "function"
        ? (target as Servable["fetch"])(request, context)
        : target.fetch(request, context),
  };
}
