import type { Clock } from "../../src/config/options.js";
import type { Mock, MockOptions } from "../mock/mock.js";
import type { DefaultSeed } from "../mock/seed/default-seed.js";
import type { Fixtures } from "../mock/seed/fixtures.js";
import type { Seed } from "../mock/seed/seed.js";
import type { DrillFault } from "./faults/catalog.js";

/** What the agent is given for one run. It is valid for that run only. */
export interface DrillContext<Given extends Seed = DefaultSeed> {
  /** The mock's URL, on a loopback port that only this run uses. Any HTTP client can call it. */
  baseUrl: string;
  /** The current secret, as a secret manager would give it. It changes when the key is rotated. */
  secret(): string;
  /** The mock's time. An agent that waits with its `sleep` takes no real time. */
  clock: Required<Clock>;
  /** The ids and secrets of the seed. */
  fixtures: Fixtures<Given>;
  /** Aborts when the run is over, even if the agent is still running. */
  signal: AbortSignal;
}

/** The options of `drill`. Only `run` is needed. */
export interface DrillOptions<Result = unknown, Given = DefaultSeed> {
  /** The agent. It should resolve when its work is done, and throw if it is not. Make its clients in here. */
  run(context: DrillContext<Given extends Seed ? Given : Seed>): Result | Promise<Result>;
  /** Called before every run, with that run's mock. Add your routes here, and reset any state of your own. */
  setup?(mock: Mock<Given extends Seed ? Given : Seed>): unknown;
  /** Called when `run` returns, unless a fault should have stopped the agent. Throw if the outcome is wrong. */
  check?(outcome: {
    /** The run's mock, as the agent left it. */
    mock: Mock<Given extends Seed ? Given : Seed>;
    /** What `run` returned. */
    result: Result;
  }): unknown;
  /** The agent's secret, asked for after `setup`. Default: the key `ingest` of `acme`, or a seed's only key. */
  credential?(fixtures: Fixtures<Given extends Seed ? Given : Seed>): string;
  /**
   * As for `createMock`, except that `randomSeed` is fixed by default, only the path of `baseUrl` is used,
   * and the tiers' rate limits apply only with `rateLimits: true`.
   */
  mockOptions?: MockOptions<Given>;
  /** A finding's `replay`. Runs that case alone, after one clean run, and lists its requests. */
  only?: string;
  /** The faults to try. Default: all. */
  faults?: readonly DrillFault[];
  /** 2 also tries pairs of faults in one run. Default 1. */
  depth?: 1 | 2;
  /** The maximum number of runs, from 3 to 10,000, including the two clean ones. Default 1,000. */
  maxRuns?: number;
  /**
   * The real time that a run may take, in milliseconds or such as `"90s"`. Default: two minutes for a clean
   * run, and for the others 30 seconds more than twice what that took.
   */
  timeout?: number | string;
  /** Operations that may be repeated or left undone, such as `"POST /v1/metrics"`. Default: none. */
  harmless?: readonly string[];
}
