import createApiClient, { type Client as ApiClient, defaultPathSerializer } from "openapi-fetch";
import { checkOptions } from "../config/settings.js";
import { unexpectedAnswer } from "../errors/api-errors.js";
import { isKeywardError, misconfigured } from "../errors/errors.js";
import type { Signal } from "../transport/abort.js";
import type { Link } from "../transport/call.js";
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

/** Middleware may have replaced the `Request` that was built, and with it the options that openapi-fetch hung on it. */
async function sendRequest(
  link: Link,
  request: Request,
  built: Request | undefined,
  signal: Signal,
): Promise<Response> {
  checkOptions({ signal });
  const options = Object.fromEntries([built, request].flatMap((each) => Object.entries(each ?? {})));
  const body = /^(GET|HEAD)$/.test(request.method) ? null : await request.arrayBuffer();
  const call = await toCall(link.settings, request, { ...options, body });
  return sendToHost(link, { ...call, signals: [signal, ...call.signals] });
}

export function createHostApi<Paths extends {}>(link: Link): ApiClient<Paths> {
  const api = createApiClient<Paths>({ baseUrl: link.settings.baseUrl, pathSerializer });
  // The first middleware runs before a method returns.
  const justBuilt: Request[] = [];
  api.use({ onRequest: ({ request }) => void justBuilt.push(request) });

  function call(method: Method, leading: unknown[], init?: Init): Promise<unknown> {
    // The signal is kept from the `Request`, whose link to it can be lost to garbage collection.
    const ours = {
      signal: null,
      fetch: (request: Request) => sendRequest(link, request, built, init?.signal),
    };
    const result = method(...leading, init?.fetch ? init : { ...init, ...ours });
    const built = justBuilt.pop();
    // openapi-fetch lets the platform's errors out, and they quote a header's value or the body.
    return result.catch((error) => {
      if (!built && !isKeywardError(error))
        misconfigured("A header, a parameter or the body cannot be sent.");
      throw error?.name === "SyntaxError"
        ? unexpectedAnswer(200, "is not JSON. Check baseUrl, or set parseAs.")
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
