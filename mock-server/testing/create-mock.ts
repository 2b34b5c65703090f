import { clientFrom } from "../../src/client.js";
import { parseUrl, readBaseUrl } from "../../src/config/base-url.js";
import { isLoopback } from "../../src/config/loopback.js";
import { misconfigured } from "../../src/errors/errors.js";
import { newRequestId } from "../core/secrets.js";
import { assemble } from "../http/backend/backend.js";
import { COMMON_OPTIONS, checkNames, readCors } from "../http/backend/options.js";
import { type Answer, ConnectionDropped, type Exchange } from "../http/exchange.js";
import { BrowserCookie } from "./browser-cookie.js";
import { directFetch } from "./direct-fetch.js";
import { createFaults } from "./faults.js";
import { addHostRoute, type HostHandler } from "./host-routes.js";
import { Journal } from "./journal.js";
import type { AnyMock, Mock, MockOptions } from "./mock.js";
import { type DefaultSeed, defaultSeed } from "./seed/default-seed.js";
import type { Seed } from "./seed/seed.js";
import { strike } from "./strike.js";
import { World } from "./world.js";

const OPTIONS = [...COMMON_OPTIONS, "baseUrl", "seed", "now", "randomSeed", "rateLimits"];

const routeChecks = new WeakMap<AnyMock, (path: string) => boolean>();

/** Whether any route has this path, which is relative to the mock's `baseUrl`. */
export function hasRoute(mock: AnyMock, path: string): boolean {
  return routeChecks.get(mock)?.(path) ?? true;
}

function isLocalPage(origin: string): boolean {
  return isLoopback(parseUrl(origin)?.hostname ?? "");
}

/**
 * Makes a mock. Each one is independent, and starts no timer or socket.
 *
 * @throws `ConfigurationError` if an option or the seed is wrong, naming the path, the line and the cause.
 * @example
 * ```ts
 * import { createMock } from "keyward/mock";
 *
 * const mock = await createMock({
 *   now: "2030-01-01T00:00:00Z",
 *   seed: { version: 1, tenants: { lab: { keys: { reader: { scopes: ["datasets:read"] } } } } },
 * });
 * const reader = mock.client({ apiKey: mock.fixtures.lab.keys.reader.secret });
 * ```
 */
export async function createMock<const Given extends Seed | string | Uint8Array = DefaultSeed>(
  options: MockOptions<Given> = {},
): Promise<Mock<Given extends Seed ? Given : Seed>> {
  if (typeof options !== "object" || !options)
    misconfigured("createMock takes an object: { baseUrl, seed }.");
  checkNames("createMock", options, OPTIONS);
  const { baseUrl = "http://localhost:8080", seed = defaultSeed, ...rest } = options;
  const address = readBaseUrl(baseUrl, true);
  const world = new World(rest);
  await world.sow(seed);
  return mockOf(world, address, rest.cors) as never;
}

function mockOf(world: World, baseUrl: string, cors: MockOptions["cors"]): Mock<Seed> {
  const hostRoutes = new Set<string>();
  const { faults, take } = createFaults(hostRoutes);
  const cookie = BrowserCookie.ifNeeded();
  const journal = new Journal();
  journal.keepOut(world.fixtures);

  async function around(exchange: Exchange, serve: () => Promise<Answer>): Promise<Answer> {
    cookie?.attach(exchange);
    const fault = take(exchange);
    const ending = fault ? await strike(fault, exchange, serve) : { answer: await serve() };
    journal.record(exchange, ending);
    // A caller in this process hears of its own abort, as it would from `fetch`. One on a socket has gone.
    if (!ending.answer && !exchange.toRequest) exchange.request.signal.throwIfAborted();
    if (!ending.answer || ending.dropped) throw new ConnectionDropped();
    cookie?.keep(exchange);
    return ending.answer;
  }

  const { backend, gate, router, handle } = assemble(world.core, {
    allowsOrigin: readCors(cors ?? isLocalPage),
    newRequestId: () => newRequestId(world.requestRandom),
    basePath: baseUrl.slice(new URL(baseUrl).origin.length),
    around,
  });

  // A browser's own `Request` and `Response` hide the cookie, and the mock must not show it there.
  const direct = cookie ? undefined : directFetch(handle);
  const { clock } = world;
  const mock: Mock<Seed> = {
    ...backend,
    baseUrl,
    clock,
    faults,
    requests: journal.entries,
    get fixtures() {
      return world.fixtures;
    },
    client(options = {}) {
      if (typeof options !== "object" || !options)
        misconfigured("client takes an object: { apiKey } or { token }.");
      const wiring = {
        baseUrl,
        clock,
        fetch: backend.fetch,
        allowInsecureHttp: true,
        dangerouslyAllowBrowser: true,
      };
      return clientFrom({ ...wiring, ...options }, "fetch" in options ? undefined : direct);
    },
    route(pattern, requirement, handler) {
      hostRoutes.add(addHostRoute(router, gate, pattern, requirement, handler as HostHandler));
    },
    snapshot: () => world.snapshot(),
    restore(snapshot) {
      world.restore(snapshot);
      journal.keepOut(world.fixtures);
    },
    reset() {
      world.reset();
      faults.clear();
      cookie?.clear();
      journal.entries.length = 0;
    },
    clearKeys: () => world.clearKeys(),
  };
  routeChecks.set(mock, (path) => router.match("GET", path) !== undefined);
  return mock;
}
