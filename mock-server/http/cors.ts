import type { Exchange, Reply } from "./exchange.js";

export type OriginCheck = (origin: string) => boolean;

const EXPOSED = [
  "X-Request-Id",
  "X-RateLimit-Limit",
  "X-RateLimit-Remaining",
  "X-RateLimit-Reset",
  "X-Credits-Remaining",
  "X-Credits-Reset",
  "Retry-After",
  "WWW-Authenticate",
  "Idempotent-Replayed",
].join(", ");

function isSameOrigin({ request: { headers, url }, address }: Exchange, origin: string): boolean {
  if (origin === address.origin) return true;
  // Hosts are compared without the scheme, which a TLS proxy changes.
  return headers.get("sec-fetch-site") === "same-origin" || origin.split("://")[1] === new URL(url).host;
}

export function isPreflight({ method, headers }: Request): boolean {
  return method === "OPTIONS" && headers.has("access-control-request-method");
}

/** Prepares the answer for a request from a page. Returns the whole answer to a preflight. */
export function applyCors(exchange: Exchange, origin: string, allows: OriginCheck): Reply | undefined {
  const { request, headers } = exchange;
  const allowed = allows(origin);
  headers.vary = "Origin";
  if (allowed) {
    headers["access-control-allow-origin"] = origin;
    headers["access-control-allow-credentials"] = "true";
    headers["access-control-expose-headers"] = EXPOSED;
  } else if (!isSameOrigin(exchange, origin)) {
    // SameSite does not stop a sibling subdomain or another port from posting with the cookie.
    exchange.cookies = null;
  }

  if (!isPreflight(request)) return undefined;
  if (allowed) {
    headers["access-control-allow-methods"] = "GET, POST, PUT, PATCH, DELETE";
    headers["access-control-allow-headers"] = request.headers.get("access-control-request-headers") ?? "";
    headers["access-control-max-age"] = "600";
  }
  return { status: 204, headers, body: null };
}
