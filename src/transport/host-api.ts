import createApiClient, { type Client as ApiClient, defaultPathSerializer } from "openapi-fetch";
import { unexpectedAnswer } from "../errors/api-errors.js";
import { isKeywardError, misconfigured } from "../errors/errors.js";
import type { Link } from "./call.js";
import { type FetchOptions, fetchHost } from "./host-fetch.js";

function pathSerializer(url: string, params: Record<string, unknown>): string {
  for (const [, name = ""] of url.matchAll(/\{[.;]?([^{}*]+)\*?\}/g)) {
    if (/^\.{0,2}$/.test(String(params[name] ?? "")))
      misconfigured(`The path parameter ${name} is missing, empty or only dots.`);
  }
  return defaultPathSerializer(url, params);
}

export function createHostApi<Paths extends {}>(link: Link): ApiClient<Paths> {
  let requestsBuilt = 0;
  /** Keeps the caller's own signal: the one that a `Request` derives can be lost to garbage collection. */
  class HostRequest extends Request {
    readonly given: FetchOptions;
    constructor(url: RequestInfo | URL, init: FetchOptions = {}) {
      super(url, { ...init, signal: null });
      this.given = init;
      requestsBuilt++;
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

  // openapi-fetch lets the platform's errors out, and they quote a header's value or the body.
  const methods = api as unknown as Record<string, (...args: unknown[]) => Promise<unknown>>;
  for (const [name, method] of Object.entries(methods)) {
    if (name === "use" || name === "eject") continue;
    methods[name] = (...args) => {
      const before = requestsBuilt;
      const result = method(...args);
      const wasBuilt = requestsBuilt > before;
      return result.catch((error) => {
        if (!wasBuilt && !isKeywardError(error))
          misconfigured("A header, a parameter or the body cannot be sent.");
        throw error?.name === "SyntaxError"
          ? unexpectedAnswer(200, "is not JSON. Check baseUrl, or set parseAs.")
          : error;
      });
    };
  }
  return api;
}
