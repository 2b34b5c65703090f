import createApiClient, { type Client as ApiClient, defaultPathSerializer } from "openapi-fetch";
import { parseUrl } from "../config/base-url.js";
import type { RequestOptions } from "../config/options.js";
import { unexpectedAnswer } from "../errors/api-errors.js";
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

function pathSerializer(url: string, params: Record<string, unknown>): string {
  for (const [, name = ""] of url.matchAll(/\{[.;]?([^{}*]+)\*?\}/g)) {
    if (/^\.{0,2}$/.test(String(params[name] ?? "")))
      misconfigured(`The path parameter ${name} is missing, empty or only dots.`);
  }
  return defaultPathSerializer(url, params);
}

export function createHostApi<Paths extends {}>(link: Link): ApiClient<Paths> {
  /** Keeps the caller's own signal: the one that a `Request` derives can be lost to garbage collection. */
  class HostRequest extends Request {
    readonly given: FetchOptions;
    constructor(url: RequestInfo | URL, init: FetchOptions = {}) {
      super(url, { ...init, signal: null });
      this.given = init;
    }
  }

  const api = createApiClient<Paths>({
    baseUrl: link.settings.baseUrl,
    Request: HostRequest,
    pathSerializer,
    async fetch(request: Request & { given?: FetchOptions }) {
      const { method, headers, url, given } = request;
      const body = /^(GET|HEAD)$/.test(method) ? null : await request.arrayBuffer();
      return fetchHost(link, url, { ...given, method, headers, body });
    },
  });

  // openapi-fetch lets the parser's error out, which quotes the body.
  const methods = api as unknown as Record<string, (...args: unknown[]) => Promise<unknown>>;
  for (const [name, method] of Object.entries(methods)) {
    if (name === "use" || name === "eject") continue;
    methods[name] = (...args) =>
      method(...args).catch((error) => {
        throw error?.name === "SyntaxError"
          ? unexpectedAnswer(200, "is not JSON. Check baseUrl, or set parseAs.")
          : error;
      });
  }
  return api;
}
