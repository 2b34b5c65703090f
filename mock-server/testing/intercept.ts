import type { HttpHandler } from "msw";
import { setupServer } from "msw/node";
import { misconfigured } from "../../src/errors/errors.js";
import type { AnyMock } from "./mock.js";
import { handlers } from "./msw.js";

// MSW patches the process's `fetch`, so tests that run together share one server.
const live = new Map<string, HttpHandler[]>();
let server: ReturnType<typeof setupServer> | undefined;

/** msw 2 and msw 3 each ignore the other's name for this. */
const LET_OTHERS_THROUGH = { onUnhandledRequest: "bypass", onUnhandledFrame: "bypass" } as const;

/** Routes the process's requests for the mock's address to it, until the returned function is called. */
export function intercept(mock: AnyMock): () => void {
  if (live.has(mock.baseUrl))
    misconfigured(
      `Another running test has a mock at ${mock.baseUrl}. Leave baseUrl out for concurrent tests.`,
    );
  if (!server) {
    server = setupServer();
    server.listen(LET_OTHERS_THROUGH);
  }
  live.set(mock.baseUrl, handlers(mock));
  update();
  return () => {
    live.delete(mock.baseUrl);
    update();
  };
}

function update(): void {
  if (live.size > 0) server?.resetHandlers(...[...live.values()].flat());
  else {
    server?.close();
    server = undefined;
  }
}
