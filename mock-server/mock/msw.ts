/**
 * Puts a mock behind Mock Service Worker.
 *
 * @module keyward/msw
 */
import { type HttpHandler, http } from "msw";
import { misconfigured } from "../../src/errors/errors.js";
import { ConnectionDropped } from "../http/exchange.js";
import { urlsOf } from "./address.js";
import type { AnyMock } from "./index.js";
import { internalsByMock } from "./internals.js";

/**
 * Handlers for `setupServer` or `setupWorker`, which answer everything under the mock's `baseUrl`.
 * Put your own handlers for that address before them.
 *
 * @example
 * ```ts
 * import { createMock } from "keyward/mock";
 * import { handlers } from "keyward/msw";
 * import { setupServer } from "msw/node";
 *
 * const mock = await createMock();
 * setupServer(...handlers(mock)).listen();
 * ```
 */
export function handlers(mock: AnyMock): HttpHandler[] {
  if (typeof mock?.baseUrl !== "string")
    misconfigured("handlers() takes a mock. Did you forget to await createMock()?");
  const { baseUrl } = mock;
  const sharesPageOrigin = typeof location === "object" && location.origin === baseUrl;

  // One catch-all handler takes a fifth of the time of one handler per route. It returns a plain `Response`,
  // because MSW keeps an `HttpResponse`'s cookies in a jar that all tests share.
  const handler = http.all(urlsOf(baseUrl), ({ request }) => {
    if (sharesPageOrigin && isPageAsset(mock, new URL(request.url).pathname)) return undefined;
    return mock.fetch(request).catch((error) => {
      if (error instanceof ConnectionDropped || request.signal.aborted) return Response.error();
      throw error;
    });
  });
  return [handler];
}

function isPageAsset(mock: AnyMock, path: string): boolean {
  return !path.startsWith("/v1/") && internalsByMock.get(mock)?.hasPath(path) === false;
}
