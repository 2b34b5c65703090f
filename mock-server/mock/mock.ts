import type { ClientOptions } from "../../src/config/options.js";
import type { Client } from "../../src/resources/client-types.js";
import type { Backend } from "../backend/backend.js";
import type { CommonOptions } from "../backend/options.js";
import type { AddressOptions } from "../http/address.js";
import type { PrincipalFor } from "../http/authorize/requirement.js";
import type { Instant, MockClock } from "./clock.js";
import type { Faults } from "./faults.js";
import type { JournalEntry } from "./journal.js";
import type { RouteRequirement } from "./routes/requirement.js";
import type { DefaultSeed } from "./seed/default-seed.js";
import type { Fixtures } from "./seed/fixtures.js";
import type { Seed } from "./seed/seed.js";
import type { Snapshot } from "./snapshot/snapshot.js";

/** The options of `createMock`. */
export interface MockOptions<Given = Seed | string | Uint8Array> extends CommonOptions, AddressOptions {
  /** The address that MSW intercepts. Default `http://localhost:8080`. If it has no path, `basePath` is added. */
  baseUrl?: string | URL;
  /** An object, or the text or bytes of a YAML or JSON file. Default: the tenants `acme` and `globex`. */
  seed?: Given;
  /** Starts the clock frozen at this time. Default: it follows real time. */
  now?: Instant;
  /** With `now`, makes every id and secret the same at each run. Default: truly random. */
  randomSeed?: number | string;
  /** False turns off rate limits and login throttling. Default true. */
  rateLimits?: boolean;
}

/** The real backend, in memory, with seed data, a controllable clock and fault injection. */
export interface Mock<Given extends Seed = DefaultSeed> extends Backend {
  /** The address that MSW intercepts. */
  readonly baseUrl: string;
  /** The ids, passwords and secrets of the seed, under the seed's own names. */
  readonly fixtures: Fixtures<Given>;
  /** The mock's clock. */
  readonly clock: MockClock;
  /** The pending faults. */
  readonly faults: Faults;
  /** The last 1,000 requests, in the order in which they ended. The array is live. */
  readonly requests: readonly JournalEntry[];
  /**
   * An SDK client wired in process. It ignores the environment, and it waits by moving the mock's clock.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const mock = await createMock();
   * const agent = mock.client({ apiKey: mock.fixtures.acme.keys.search.secret });
   * console.log(await agent.datasets.list().all());
   * ```
   */
  client(options?: ClientOptions): Client;
  /**
   * Adds one of your own routes, behind the guard, on every transport. `reset` does not remove it. In the
   * pattern, `:name` matches one segment, or its start in `:id.json` or `:id:cancel`, and `*` matches the
   * rest.
   *
   * **Without `tenant` in the requirement, every tenant's credentials pass.**
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const mock = await createMock();
   * mock.route(
   *   "GET /v1/search/:id",
   *   { scopes: ["search:query"], dataset: (request) => request.params.id },
   *   (_request, principal, params) => Response.json({ tenant: principal.tenant_id, dataset: params.id }),
   * );
   * ```
   */
  route<const Required extends RouteRequirement>(
    pattern: string,
    requirement: Required,
    handler: (
      request: Request,
      principal: PrincipalFor<Required>,
      params: Record<string, string>,
    ) => Response | Promise<Response>,
  ): void;
  /**
   * The store, clock, fixtures and signing key, as JSON. Faults, routes and the journal are not in it.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const mock = await createMock();
   * const saved = mock.snapshot();
   * mock.clearKeys();
   * mock.restore(saved);
   * ```
   */
  snapshot(): Snapshot;
  /** Returns to a snapshot of any mock, given as an object or as a file's contents. A damaged one changes nothing. */
  restore(snapshot: Snapshot | string | Uint8Array): void;
  /**
   * Returns to the seed and the starting time, and empties the faults and the journal. Fixtures stay valid.
   *
   * @example
   * ```ts
   * import { afterEach } from "node:test";
   * import { createMock } from "keyward/mock";
   *
   * const mock = await createMock();
   * afterEach(() => mock.reset());
   * ```
   */
  reset(): void;
  /** Removes every key, seeded and personal ones too, with their sessions. */
  clearKeys(): void;
}

/** A mock with any seed. */
export type AnyMock = Omit<Mock, "fixtures">;
