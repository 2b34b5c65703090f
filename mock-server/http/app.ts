import { redact } from "../../src/errors/redact.js";
import type { ErrorCode } from "../../src/generated/models.js";
import { failure } from "../core/access/verify.js";
import type { Core } from "../core/context.js";
import { Refused, refusal } from "../core/refusal.js";
import { sweepIfDue } from "../core/sweep.js";
import { operations } from "../generated/operations.js";
import { applyCors, type OriginCheck } from "./cors.js";
import {
  type AdapterContext,
  type Answer,
  type Exchange,
  type Handle,
  type Incoming,
  isReply,
} from "./exchange.js";
import type { OperationId } from "./handlers/types.js";
import { serveOperation } from "./operation/serve-operation.js";
import { errorReply, withHeaders } from "./reply.js";
import { type Match, type Params, Router } from "./router.js";

const MAX_RECORDED_PATH = 500;

export interface Route {
  name: string;
  serve(exchange: Exchange, params: Params): Promise<Answer>;
}

/** What is safe to record of a request: no headers, query or body. */
export interface RequestRecord {
  /** The HTTP method. */
  method: string;
  /** The path, without the query. */
  path: string;
  /** The `operationId`, or the pattern of a host's route. Null if nothing matched. */
  operation: string | null;
  /** The status of the answer. Null if there was none. */
  status: number | null;
  /** The code of a refusal. */
  code: ErrorCode | null;
  /** The credential that was recognised, even if it was refused. */
  credential_id: string | null;
  /** The answer's `X-Request-Id`. */
  request_id: string;
}

export interface AppOptions {
  allowsOrigin: OriginCheck;
  newRequestId(): string;
  /** A path under which the API is mounted, without a trailing slash. */
  basePath?: string;
  /** Wraps the serving of every request but a preflight. `serve` never rejects. */
  around?(exchange: Exchange, serve: () => Promise<Answer>): Promise<Answer>;
}

/** The whole backend as one function. MSW, in-process calls and real HTTP are adapters over `handle`. */
export function createApp(
  core: Core,
  { allowsOrigin, newRequestId, basePath, around }: AppOptions,
): { handle: Handle<Incoming>; router: Router<Route> } {
  const router = new Router<Route>();
  for (const id of Object.keys(operations) as OperationId[]) {
    const { method, path } = operations[id];
    router.add(method, path, { name: id, serve: (exchange, params) => serveOperation(id, exchange, params) });
  }

  function open(request: Incoming, context: AdapterContext | undefined): Exchange {
    const requestId = newRequestId();
    const [, path = "/", query = ""] = /^[^/]*\/\/[^/]*([^?#]*)\??([^#]*)/.exec(request.url) ?? [];
    return {
      core,
      request,
      requestId,
      credentialId: null,
      code: null,
      headers: { "x-request-id": requestId },
      clientAddress: context?.clientAddress ?? "",
      toRequest: context?.toRequest,
      path: basePath && path.startsWith(`${basePath}/`) ? path.slice(basePath.length) : path,
      query,
      operation: null,
      cookies: path.includes("/v1/auth/") ? request.headers.get("cookie") : null,
    };
  }

  async function handle(request: Incoming, context?: AdapterContext): Promise<Answer> {
    const exchange = open(request, context);
    const origin = request.headers.get("origin");
    const preflight = origin === null ? undefined : applyCors(exchange, origin, allowsOrigin);
    if (preflight) return preflight;

    sweepIfDue(core, core.now());
    const match = router.match(request.method, exchange.path);
    if (match && "target" in match) exchange.operation = match.target.name;
    const answer = await (around ? around(exchange, () => serve(exchange, match)) : serve(exchange, match));
    if (!isReply(answer)) return withHeaders(answer, exchange.headers);
    return request.method === "HEAD" ? { ...answer, body: null } : answer;
  }

  return { handle, router };
}

async function serve(exchange: Exchange, match: Match<Route>): Promise<Answer> {
  if (!match)
    return errorReply(
      exchange,
      refusal("not_found", "There is no such route. GET /openapi.json lists them."),
    );
  if ("allow" in match) {
    exchange.headers.allow = match.allow.join(", ");
    return errorReply(
      exchange,
      refusal("method_not_allowed", `This route takes only ${exchange.headers.allow}.`),
    );
  }
  try {
    return await match.target.serve(exchange, match.params);
  } catch (error) {
    // A change that was rolled back must not set or clear the cookie.
    delete exchange.headers["set-cookie"];
    return errorReply(exchange, error instanceof Refused ? error.refusal : failure(exchange.core, error));
  }
}

export function recordOf(
  { request, path, operation, code, credentialId, requestId }: Exchange,
  status: number | null,
): RequestRecord {
  const safePath = path.length < 32 ? path : redact(path).slice(0, MAX_RECORDED_PATH);
  return {
    method: request.method,
    path: safePath,
    operation,
    status,
    code,
    credential_id: credentialId,
    request_id: requestId,
  };
}
