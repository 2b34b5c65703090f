import createApiClient, { type Client as ApiClient, defaultPathSerializer } from "openapi-fetch";
import { checkOptions } from "../config/settings.js";
import { unexpectedResponse } from "../errors/api-errors.js";
import { isKeywardError, misconfigured } from "../errors/errors.js";
import type { Signal } from "../transport/abort.js";
import type { Transport } from "../transport/call.js";
import { sendToHost, toCall } from "./fetch.js";

type Init = { signal?: Signal; fetch?: unknown };
type Method = (...args: unknown[]) => Promise<unknown>;

function pathSerializer(url: string, params: Record<string, unknown>): string {
  for (const [, name = ""] of url.matchAll(/\{[.;]?([^{}*]+)\*?\}/g)) {
    if (/^\.{0,2}$/.test(String(params[name] ?? "")))
      misconfigured(`The path parameter ${name} is missing, empty or only dots.`);
  }
  return defaultPathSerializer(url, params);
}

/**
 * Sends `request`. Middleware may have replaced `built`, the original `Request`, and lost the custom options
 * that openapi-fetch set on it, so options are read from both.
 */
async function sendRequest(
  transport: Transport,
  request: Request,
  built: Request | undefined,
  signal: Signal,
): Promise<Response> {
  checkOptions({ signal });
  const options = Object.fromEntries([built, request].flatMap((each) => Object.entries(each ?? {})));
  const body = /^(GET|HEAD)$/.test(request.method) ? null : await request.arrayBuffer();
  const call = await toCall(transport.settings, request, { ...options, body });
  return sendToHost(transport, { ...call, signals: [signal, ...call.signals] });
}

export function createHostApi<Paths extends {}>(transport: Transport): ApiClient<Paths> {
  const api = createApiClient<Paths>({ baseUrl: transport.settings.baseUrl, pathSerializer });
  // Captures each call's original `Request`. The first middleware runs synchronously, so calls cannot
  // interleave.
  const justBuilt: Request[] = [];
  api.use({ onRequest: ({ request }) => void justBuilt.push(request) });

  function call(method: Method, leading: unknown[], init?: Init): Promise<unknown> {
    // Pass the signal directly: a `Request` can stop following its signal after garbage collection.
    const ours = {
      signal: null,
      fetch: (request: Request) => sendRequest(transport, request, built, init?.signal),
    };
    const result = method(...leading, init?.fetch ? init : { ...init, ...ours });
    const built = justBuilt.pop();
    // openapi-fetch rethrows native errors, whose messages may quote a header or the body, so replace them.
    return result.catch((error) => {
      if (!built && !isKeywardError(error))
        misconfigured("A header, a parameter or the body cannot be sent.");
      throw error?.name === "SyntaxError"
        ? unexpectedResponse(200, "is not JSON. Check baseUrl, or set parseAs.")
        : error;
    });
  }

  const methods = api as unknown as Record<string, Method>;
  for (const [name, method] of Object.entries(methods)) {
    const initAt = name === "request" ? 2 : 1;
    if (name !== "use" && name !== "eject")
      methods[name] = (...args) => call(method, args.slice(0, initAt), args[initAt] as Init);
  }
  return api;
}
