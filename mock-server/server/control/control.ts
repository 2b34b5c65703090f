import { ApiError } from "../../../src/errors/api-errors.js";
import { ConfigurationError } from "../../../src/errors/errors.js";
import type { ErrorCode } from "../../../src/generated/models.js";
import { decodeText } from "../../../src/parse/decode-text.js";
import { basePathOf } from "../../backend/backend.js";
import { Refused, refusal, refuse } from "../../core/refusal.js";
import { locate } from "../../http/address.js";
import { type Handle, type Reply, splitUrl, startTrace } from "../../http/exchange.js";
import { readBytes } from "../../http/input/body.js";
import { errorReply, jsonReply, wrongMethod } from "../../http/reply.js";
import type { Mock } from "../../mock/mock.js";
import type { Seed } from "../../mock/seed/seed.js";
import { checkControlAccess } from "./access.js";
import { controlRoutes } from "./routes.js";

const MAX_BODY_MIB = 256;
const ROUTES = "The control routes are reset, clock, faults, requests, fixtures, snapshot and tier.";

/**
 * Adds the routes under `/_mock/`, which let a test in any language control the mock. They are served both at
 * the root and under the base path.
 */
export function withControl(handle: Handle, mock: Mock<Seed>, token: string | undefined): Handle {
  const router = controlRoutes(mock);
  async function control(request: Request, path: string): Promise<Reply> {
    const trace = startTrace();
    const denial = checkControlAccess(request, token);
    if (denial) return errorReply(trace, denial);
    const match = router.match(request.method, path);
    if (!match) return errorReply(trace, refusal("not_found", ROUTES));
    if ("allow" in match) return wrongMethod(trace, match.allow);
    try {
      const result = await match.target(await readBody(request));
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
  const address = { basePath: basePathOf(mock.fetch) };
  return (request, context) => {
    const { path } = locate(address, splitUrl(request.url).path);
    return path.startsWith("/_mock/") ? control(request, path) : handle(request, context);
  };
}

/** Ignores the content type, so that `curl -d` works without a header. */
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
