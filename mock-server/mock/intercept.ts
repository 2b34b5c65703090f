import { setupServer } from "msw/node";
import { parseUrl } from "../../src/config/base-url.js";
import { misconfigured } from "../../src/errors/errors.js";
import { untilAbort } from "../../src/transport/deadline.js";
import { urlsOf } from "./address.js";
import type { AnyMock } from "./mock.js";
import { handlers } from "./msw.js";

/** One way of getting the process's requests to the live mocks. */
interface Interception {
  /** Told when a mock comes or goes. */
  update?(): void;
  close(): void;
}

// The process has one `fetch`, so tests that run together share one interception.
const live = new Map<string, AnyMock>();
let interception: Interception | undefined;

/** msw 2 and msw 3 each ignore the other's name for this. */
const LET_OTHERS_THROUGH = { onUnhandledRequest: "bypass", onUnhandledFrame: "bypass" } as const;

/** Routes the process's requests for the mock's address to it, until the returned function is called. */
export function intercept(mock: AnyMock): () => void {
  if (live.has(mock.baseUrl))
    misconfigured(
      `Another running test has a mock at ${mock.baseUrl}. Leave baseUrl out for concurrent tests.`,
    );
  // A second MSW server takes the first one's requests, and switches it off on closing. So there is
  // a server only while `fetch` is still Node's own.
  interception ??= fetch.name === "fetch" ? ownServer() : inFrontOfFetch();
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

function ownServer(): Interception {
  const server = setupServer();
  server.listen(LET_OTHERS_THROUGH);
  return {
    update: () => server.resetHandlers(...[...live.values()].flatMap(handlers)),
    close: () => server.close(),
  };
}

function mockAt(input: RequestInfo | URL): AnyMock | undefined {
  const url = parseUrl(String((input as Request).url ?? input));
  return url && [...live.values()].find(({ baseUrl }) => urlsOf(baseUrl).test(url.origin + url.pathname));
}

function inFrontOfFetch(): Interception {
  const behind = globalThis.fetch;
  async function inFront(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
    const mock = mockAt(input);
    if (!mock) return behind(input, init);
    const request = new Request(input, init);
    request.signal.throwIfAborted();
    return untilAbort(mock.fetch(request), request.signal);
  }
  globalThis.fetch = inFront;
  return {
    close() {
      // The other server may have closed first, and put Node's own back.
      if (globalThis.fetch === inFront) globalThis.fetch = behind;
    },
  };
}
