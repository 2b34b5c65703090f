import { parseUrl } from "../config/base-url.js";
import type { RequestOptions } from "../config/options.js";
import { misconfigured } from "../errors/errors.js";
import { readIdempotencyKey } from "./arguments.js";
import type { Call, Link } from "./call.js";
import { send } from "./send.js";

/** `fetch`'s own options, and the SDK's. */
export interface FetchOptions extends RequestInit, RequestOptions {}

function resolve(baseUrl: string, target: unknown): string {
  const text =
    typeof target === "string" || target instanceof URL
      ? String(target).trim()
      : misconfigured("The path must be a string.");
  const isAbsolute = /^([a-z][a-z\d+.-]*:|[/\\]{2})/i.test(text);
  const url = parseUrl(isAbsolute ? text : `${baseUrl}/${text.replace(/^\//, "")}`, baseUrl);
  if (url?.origin !== new URL(baseUrl).origin || url.username)
    misconfigured("The credential goes only to baseUrl's origin. Pass a path.");
  if (/(^|[/\\])(\.|%2e){1,2}([/\\]|$)/i.test(text.replace(/[?#].*|[\t\n\r]/gs, "")))
    misconfigured('A path must have no "." or ".." segment.');
  return url.href;
}

function readHeaders(given: HeadersInit | undefined): Record<string, string> {
  try {
    return Object.fromEntries(new Headers(given));
  } catch {
    // The platform's own message repeats the value.
    return misconfigured("A header has a character that HTTP does not allow.");
  }
}

export async function fetchHost(
  link: Link,
  path: string | URL,
  { signal, timeout, retries, idempotencyKey, ...init }: FetchOptions = {},
): Promise<Response> {
  const method = (init.method ?? "GET").toUpperCase();
  const headers = readHeaders(init.headers);
  if (link.credential && ("authorization" in headers || "x-api-key" in headers)) {
    misconfigured("The client sets the credential's header. For another identity, use as().");
  }
  if (init.body != null && /^(GET|HEAD)$/.test(method))
    misconfigured(`A ${method} cannot have a body. Set method.`);
  if (idempotencyKey !== undefined) headers["idempotency-key"] = readIdempotencyKey(idempotencyKey);

  const call: Call = {
    url: resolve(link.settings.baseUrl, path),
    // `duplex` is what lets a stream be a body.
    init: { ...{ duplex: "half" }, ...init, method, headers },
    options: { signal, timeout, retries },
    secrets: [],
    forHost: true,
    repeatable: "idempotency-key" in headers || /^(GET|HEAD|OPTIONS|PUT|DELETE)$/.test(method),
  };
  const { response, error } = await send(link, call);
  if (!response) throw error;
  return response;
}
