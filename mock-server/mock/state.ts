import { primitives } from "#crypto";
import { misconfigured } from "../../src/errors/errors.js";
import type { PrincipalKind } from "../../src/generated/models.js";
import { type CommonOptions, createCore } from "../backend/options.js";
import type { Core } from "../core/context.js";
import { LOGIN_LIFETIME } from "../core/logins/logins.js";
import type { Random } from "../core/secrets.js";
import { EXPIRED_RETENTION } from "../core/time.js";
import type { Dump } from "../store/memory/database.js";
import { MemoryStore } from "../store/memory/memory-store.js";
import type { SecretRow } from "../store/rows.js";
import { type ClockState, createClock, type Instant, type MockClock, mustBeInstant } from "./clock.js";
import { seededRandom } from "./random.js";
import type { HostRoutes } from "./routes/host-routes.js";
import type { Fixtures } from "./seed/fixtures.js";
import { loadSeed } from "./seed/load-seed.js";
import { addSeedRoutes } from "./seed/seed-routes.js";
import { readSnapshot } from "./snapshot/read-snapshot.js";
import type { SnapshotParts, StoreState } from "./snapshot/snapshot.js";

interface StateOptions extends CommonOptions {
  now?: Instant;
  randomSeed?: number | string;
  rateLimits?: boolean;
}

/** The secrets that `clearKeys` removes with the keys. */
const IS_KEY_SECRET: Record<SecretRow["kind"], boolean> = {
  key: true,
  session: true,
  robot_token: false,
  login: false,
  refresh: false,
};

/** The usage rows that it removes. */
const IS_KEY_ACTIVITY: Record<PrincipalKind, boolean> = {
  api_key: true,
  session: false,
  robot: false,
  login: false,
};

/** Everything about a mock that a snapshot holds: its store, time, randomness, fixtures and signing key. */
export class MockState {
  readonly core: Core;
  readonly clock: MockClock;
  /** Request ids have a stream of their own, so that an extra read does not change the next secret. */
  readonly requestRandom: Random;
  fixtures: Fixtures = {};
  readonly #store = new MemoryStore();
  readonly #time: ClockState;
  readonly #startTime: ClockState;
  readonly #random = { draws: 0 };
  readonly #requestRandom = { draws: 0 };
  #seeded: StoreState = this.#storeState();

  constructor({ now, randomSeed, rateLimits = true, ...common }: StateOptions) {
    if (typeof rateLimits !== "boolean") misconfigured("rateLimits must be true or false.");
    if (!["undefined", "number", "string"].includes(typeof randomSeed))
      misconfigured("randomSeed must be a number or a string.");
    this.#startTime =
      now === undefined ? { frozen: false, offset: 0 } : { frozen: true, offset: mustBeInstant("now", now) };
    this.#time = { ...this.#startTime };
    this.clock = createClock(this.#time);

    const isSeeded = randomSeed !== undefined;
    const random = isSeeded ? seededRandom(`records:${randomSeed}`, this.#random) : primitives.randomHex;
    this.requestRandom = isSeeded
      ? seededRandom(`requests:${randomSeed}`, this.#requestRandom)
      : primitives.randomHex;
    const signingKey = common.signingKey ?? random(32);
    const core = createCore({
      ...common,
      signingKey,
      store: this.#store,
      dangerouslyWeakPasswordHashing: true,
    });
    this.core = Object.assign(core, { now: this.clock.now, random, rateLimits });
  }

  async seed(seed: unknown, hostRoutes: HostRoutes): Promise<void> {
    await loadSeed(this.core, seed, (fixtures, routes) => {
      this.fixtures = fixtures;
      addSeedRoutes(routes, () => this.fixtures, hostRoutes);
    });
    this.#seeded = this.#storeState();
  }

  snapshot(): SnapshotParts {
    const { fixtures, core } = this;
    const parts: SnapshotParts = {
      version: 2,
      signing_key: core.signingKey,
      clock: this.#time,
      fixtures,
      seeded: this.#seeded,
      current: this.#storeState(),
    };
    return JSON.parse(JSON.stringify(parts));
  }

  restore(snapshot: unknown): void {
    const { signing_key, clock, fixtures, seeded, current } = readSnapshot(snapshot);
    Object.assign(this.#time, clock);
    this.core.signingKey = signing_key;
    this.fixtures = fixtures;
    this.#seeded = seeded;
    this.#load(current);
  }

  reset(): void {
    Object.assign(this.#time, this.#startTime);
    this.#requestRandom.draws = 0;
    this.#load({ ...this.#seeded, tables: withFreshLogins(this.#seeded.tables, this.clock.now()) });
  }

  clearKeys(): void {
    const tables = this.#store.dump();
    const secrets = tables.secrets.filter(({ kind }) => !IS_KEY_SECRET[kind]);
    const activity = tables.activity.filter(({ kind }) => !IS_KEY_ACTIVITY[kind]);
    this.#store.load({ ...tables, keys: [], sessions: [], charges: [], secrets, activity });
  }

  #storeState(): StoreState {
    return { tables: this.#store.dump(), random_draws: this.#random.draws };
  }

  #load({ tables, random_draws }: StoreState): void {
    this.#store.load(tables);
    this.#random.draws = random_draws;
  }
}

/** The fixtures' login tokens must work after a reset, even in a mock that is over a week old. */
function withFreshLogins(tables: Dump, now: number): Dump {
  const expires_at = now + LOGIN_LIFETIME;
  const purge_at = expires_at + EXPIRED_RETENTION;
  return {
    ...tables,
    logins: tables.logins.map((login) => ({ ...login, expires_at, purge_at })),
    secrets: tables.secrets.map((secret) => (secret.kind === "login" ? { ...secret, purge_at } : secret)),
  };
}
