import { setupServer } from "msw/node";
import { parseUrl } from "../../src/config/base-url.js";
import { misconfigured } from "../../src/errors/errors.js";
import { untilAbort } from "../../src/transport/deadline.js";
import { urlsOf } from "./address.js";
import type { AnyMock } from "./mock.js";
import { handlers } from "./msw.js";

/** One way of getting the process's requests to the live mocks. */
interface Interception {
  /** Called when a mock is added or removed. */
  update?(): void;
  close(): void;
}

// The process has one `fetch`, so tests that run together share one interception.
const live = new Map<string, AnyMock>();
let interception: Interception | undefined;

/** msw 2 and msw 3 have different names for this option, and each ignores the other's. */
const BYPASS_UNHANDLED = { onUnhandledRequest: "bypass", onUnhandledFrame: "bypass" } as const;

/** Routes the process's requests for the mock's address to it, until the returned function is called. */
export function intercept(mock: AnyMock): () => void {
  if (live.has(mock.baseUrl))
    misconfigured(
      `Another running test has a mock at ${mock.baseUrl}. Leave baseUrl out for concurrent tests.`,
    );
  // A second MSW server would take the user's server's requests, and disable that server when it closed. So
  // start one only if `fetch` is still Node's own. Otherwise wrap whatever has replaced it.
  interception ??= fetch.name === "fetch" ? startMswServer() : wrapGlobalFetch();
  live.set(mock.baseUrl, mock);
  interception.update?.();
  return () => {
    live.delete(mock.baseUrl);
    interception?.update?.();
    if (live.size > 0) return;
    interception?.close();
    interception = undefined;
  };
}

function startMswServer(): Interception {
  const server = setupServer();
  server.listen(BYPASS_UNHANDLED);
  return {
    update: () => server.resetHandlers(...[...live.values()].flatMap(handlers)),
    close: () => server.close(),
  };
}

function mockAt(input: RequestInfo | URL): AnyMock | undefined {
  const url = parseUrl(String((input as Request).url ?? input));
  return url && [...live.values()].find(({ baseUrl }) => urlsOf(baseUrl).test(url.origin + url.pathname));
}

function wrapGlobalFetch(): Interception {
  const original = globalThis.fetch;
  async function wrapper(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
    const mock = mockAt(input);
    if (!mock) return original(input, init);
    const request = new Request(input, init);
    request.signal.throwIfAborted();
    return untilAbort(mock.fetch(request), request.signal);
  }
  globalThis.fetch = wrapper;
  return {
    close() {
      // The user's MSW server may have closed first, and restored Node's own `fetch`.
      if (globalThis.fetch === wrapper) globalThis.fetch = original;
    },
  };
}
