import { redact } from "../../src/errors/redact.js";
import type { RateLimit } from "../../src/generated/models.js";
import type { Refusal } from "../core/refusal.js";
import type { Reply, Trace } from "./exchange.js";

const STATUS_NAMES: Record<number, string> = {
  400: "bad_request",
  401: "unauthorized",
  403: "forbidden",
  404: "not_found",
  405: "method_not_allowed",
  408: "request_timeout",
  409: "conflict",
  413: "payload_too_large",
  415: "unsupported_media_type",
  429: "too_many_requests",
  500: "internal_server_error",
  502: "bad_gateway",
  503: "service_unavailable",
  504: "gateway_timeout",
};

export const KEY_CHALLENGE = "ApiKey header=X-API-Key";

export function noteRateLimit({ headers }: Trace, rateLimit: RateLimit | null | undefined): void {
  if (!rateLimit) return;
  headers["x-ratelimit-limit"] = String(rateLimit.limit);
  headers["x-ratelimit-remaining"] = String(rateLimit.remaining);
  headers["x-ratelimit-reset"] = String(rateLimit.reset);
  if (rateLimit.retry_after !== undefined) headers["retry-after"] = String(rateLimit.retry_after);
}

export function jsonReply({ headers }: Trace, status: number, json: string): Reply {
  headers["content-type"] = "application/json";
  // On every answer: a shared cache does not know that X-API-Key makes one private.
  headers["cache-control"] = "no-store";
  return { status, headers, body: json };
}

export function errorReply(trace: Trace, { status, code, message, details, rate_limit }: Refusal): Reply {
  trace.code = code;
  noteRateLimit(trace, rate_limit);
  if (status === 401) {
    // RFC 6750: no error code when no credential was sent.
    const reason = code === "missing_credential" || code === "invalid_login" ? "" : ', error="invalid_token"';
    trace.headers["www-authenticate"] ??= `Bearer realm="keyward"${reason}, ${KEY_CHALLENGE}`;
  }
  // Messages about input repeat parts of it, and a caller may have pasted a secret there.
  const body = {
    status,
    error: STATUS_NAMES[status] ?? "error",
    code,
    message: redact(message),
    request_id: trace.requestId,
    details: details?.map((detail) => ({ field: redact(detail.field), message: redact(detail.message) })),
  };
  return jsonReply(trace, status, JSON.stringify(body));
}

/** Adds headers to a host's answer, leaving alone any that it set itself. */
export function withHeaders(response: Response, headers: Record<string, string>): Response {
  const add = (target: Response) => {
    for (const [name, value] of Object.entries(headers)) {
      if (name === "vary") target.headers.append(name, value);
      else if (!target.headers.has(name)) target.headers.set(name, value);
    }
    return target;
  };
  // Copied, because its headers may be immutable, or shared with the next caller's answer.
  // An upgrade or a network error cannot be rebuilt.
  return response.status < 200 ? response : add(new Response(response.body, response));
}
