import { decodeText } from "../../../src/config/decode-text.js";
import { ApiError } from "../../../src/errors/api-errors.js";
import { ConfigurationError } from "../../../src/errors/errors.js";
import type { ErrorCode } from "../../../src/generated/models.js";
import { Refused, refusal, refuse } from "../../core/refusal.js";
import { type Handle, type Reply, startTrace, type Trace } from "../../http/exchange.js";
import { readBytes } from "../../http/input/body.js";
import { errorReply, jsonReply } from "../../http/reply.js";
import type { Router } from "../../http/router.js";
import type { Mock } from "../../testing/mock.js";
import type { Seed } from "../../testing/seed/seed.js";
import { checkControlAccess } from "./access.js";
import { type ControlHandler, controlRoutes } from "./routes.js";

const MAX_BODY_MIB = 256;
const CONTROL_URL = /^[^/]*\/\/[^/]*\/_mock\//;

/** Adds the routes under `/_mock/`, with which a test in any language steers the mock. */
export function withControl(handle: Handle, mock: Mock<Seed>, token: string | undefined): Handle {
  const router = controlRoutes(mock);
  async function control(request: Request): Promise<Reply> {
    const trace = startTrace();
    const denial = checkControlAccess(request, token);
    if (denial) return errorReply(trace, denial);
    try {
      const result = await findHandler(router, request, trace)(await readBody(request));
      return result === undefined
        ? { status: 204, headers: trace.headers, body: null }
        : jsonReply(trace, 200, JSON.stringify(result));
    } catch (error) {
      if (error instanceof Refused) return errorReply(trace, error.refusal);
      if (error instanceof ApiError)
        return errorReply(trace, refusal(error.code as ErrorCode, error.message));
      if (error instanceof ConfigurationError)
        return errorReply(trace, refusal("invalid_request", error.message));
      throw error;
    }
  }
  return (request, context) => (CONTROL_URL.test(request.url) ? control(request) : handle(request, context));
}

function findHandler(
  router: Router<ControlHandler>,
  { method, url }: Request,
  { headers }: Trace,
): ControlHandler {
  const match = router.match(method, new URL(url).pathname);
  if (!match)
    refuse(
      "not_found",
      "The control routes are reset, clock, faults, requests, fixtures, snapshot and tier.",
    );
  if ("target" in match) return match.target;
  headers.allow = match.allow.join(", ");
  return refuse("method_not_allowed", `This route takes only ${headers.allow}.`);
}

/** Any content type will do, so that `curl -d` works as it is. */
async function readBody(request: Request): Promise<Record<string, unknown>> {
  if (request.method !== "POST" && request.method !== "PUT") return {};
  const bytes = await readBytes(request, MAX_BODY_MIB);
  if ("code" in bytes) throw new Refused(bytes);
  try {
    const body = bytes.length === 0 ? {} : JSON.parse(decodeText(bytes) ?? "");
    // Many languages write a field that was left unset as null.
    if (body.constructor === Object)
      return Object.fromEntries(Object.entries(body).filter(([, value]) => value !== null));
  } catch {}
  return refuse("invalid_request", "The body must be a JSON object.");
}
