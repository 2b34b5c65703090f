import type { Exchange, Incoming, Reply } from "./exchange.js";

export type OriginCheck = (origin: string) => boolean;

const EXPOSED =
  "X-Request-Id, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Reset, Retry-After, WWW-Authenticate, Idempotent-Replayed";

function isSameOrigin({ headers, url }: Incoming, origin: string): boolean {
  // Hosts are compared without the scheme, which a TLS proxy changes.
  return headers.get("sec-fetch-site") === "same-origin" || origin.split("://")[1] === new URL(url).host;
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
  } else if (!isSameOrigin(request, origin)) {
    // SameSite does not stop a sibling subdomain or another port from posting with the cookie.
    exchange.cookies = null;
  }

  if (request.method !== "OPTIONS" || !request.headers.has("access-control-request-method")) return undefined;
  if (allowed) {
    headers["access-control-allow-methods"] = "GET, POST, PUT, PATCH, DELETE";
    headers["access-control-allow-headers"] = request.headers.get("access-control-request-headers") ?? "";
    headers["access-control-max-age"] = "600";
  }
  return { status: 204, headers, body: null };
}
