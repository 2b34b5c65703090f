import { clientFrom } from "../../src/client.js";
import { parseUrl } from "../../src/config/base-url.js";
import { isLoopback } from "../../src/config/loopback.js";
import { misconfigured } from "../../src/errors/errors.js";
import { buildBackend } from "../backend/backend.js";
import { COMMON_OPTIONS, readCors } from "../backend/options.js";
import { newRequestId } from "../core/secrets.js";
import { type Answer, ConnectionDropped, type Exchange, isReply } from "../http/exchange.js";
import { checkNames } from "../input/check-options.js";
import { readMockAddress } from "./address.js";
import { BrowserCookie } from "./browser-cookie.js";
import { createFaults } from "./faults.js";
import { insides } from "./inside.js";
import { Journal } from "./journal.js";
import type { Mock, MockOptions } from "./mock.js";
import { type HostHandler, HostRoutes } from "./routes/host-routes.js";
import { type DefaultSeed, defaultSeed } from "./seed/default-seed.js";
import type { Seed } from "./seed/seed.js";
import { strike } from "./strike.js";
import { World } from "./world.js";

const OPTIONS = [
  ...COMMON_OPTIONS,
  "baseUrl",
  "basePath",
  "publicUrl",
  "seed",
  "now",
  "randomSeed",
  "rateLimits",
];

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
  return (await mockOf(options)) as never;
}

async function mockOf(options: MockOptions): Promise<Mock<Seed>> {
  const { seed = defaultSeed, cors } = options;
  const address = readMockAddress(options);
  const baseUrl = address.mockUrl;
  const world = new World(options);
  const cookie = BrowserCookie.ifNeeded();
  const journal = new Journal();

  async function around(exchange: Exchange, serve: () => Promise<Answer>): Promise<Answer> {
    cookie?.attach(exchange);
    const fault = take(exchange);
    const ending = fault ? await strike(fault, exchange, serve) : { answer: await serve() };
    journal.record(exchange, ending);
    // A caller in this process hears of its own abort, as it would from `fetch`. One on a socket has gone.
    if (!ending.answer && !exchange.toRequest) exchange.request.signal.throwIfAborted();
    if (!ending.answer || ending.dropped) throw new ConnectionDropped();
    // A socket can only break, so a handler's `Response.error()` does that everywhere.
    if (!isReply(ending.answer) && ending.answer.type === "error") throw new ConnectionDropped();
    cookie?.keep(exchange);
    return ending.answer;
  }

  const { backend, verifier, router } = buildBackend(world.core, {
    allowsOrigin: readCors(cors ?? isLocalPage),
    newRequestId: () => newRequestId(world.requestRandom),
    address,
    around,
  });

  const hostRoutes = new HostRoutes(router, verifier);
  const { faults, take } = createFaults(hostRoutes.requirements);
  await world.sow(seed, hostRoutes);
  journal.keepOut(world.fixtures);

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
      // An undefined `fetch` must not send a test to the real network.
      const given = Object.entries(options).filter(([, value]) => value !== undefined);
      return clientFrom({ ...wiring, ...Object.fromEntries(given) });
    },
    route(pattern, requirement, handler) {
      hostRoutes.add(pattern, () => requirement, handler as HostHandler);
    },
    snapshot: () => world.snapshot(),
    restore(snapshot) {
      world.restore(snapshot);
      hostRoutes.kept.clear();
      journal.keepOut(world.fixtures);
    },
    reset() {
      world.reset();
      hostRoutes.kept.clear();
      faults.clear();
      cookie?.clear();
      journal.entries.length = 0;
    },
    clearKeys: () => world.clearKeys(),
  };
  insides.set(mock, {
    core: world.core,
    routeOf(method, path) {
      const match = router.match(method, path);
      if (!match || !("target" in match)) return undefined;
      return { name: match.target.name, requirement: hostRoutes.requirements.get(match.target.name)?.() };
    },
    hasPath: (path) => router.match("GET", path) !== undefined,
  });
  return mock;
}
