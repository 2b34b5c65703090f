/**
 * The backend in memory, for tests. It runs in Node and in browsers. Start at {@link createMock}.
 *
 * @module keyward/mock
 */
export type { Instant, MockClock } from "./clock.js";
export { createMock } from "./create-mock.js";
export type { Fault, Faults, OperationName } from "./faults.js";
export type { JournalEntry } from "./journal.js";
export type { AnyMock, Mock, MockOptions, RouteRequest } from "./mock.js";
export type { DefaultSeed } from "./seed/default-seed.js";
export type {
  DatasetFixture,
  Fixtures,
  KeyFixture,
  RobotFixture,
  TenantFixture,
  UserFixture,
} from "./seed/fixtures.js";
export type { Seed, SeedDataset, SeedKey, SeedRobot, SeedTenant, SeedUser } from "./seed/seed.js";
export type { Snapshot } from "./snapshot.js";
