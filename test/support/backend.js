import { createMock } from "keyward/mock";

// The suites get their backend from `#test-backend`, which is this file unless a Vitest config swaps it.

/**
 * An empty backend whose clock is frozen at `now`. `options` are those that a mock and a backend share.
 * `stored` gives everything in the store as one text, and `count` the rows of one table.
 */
export async function openBackend(now, options) {
  const mock = await createMock({ ...options, now, seed: { version: 1, tenants: {} } });
  const tables = () => mock.snapshot().current.tables;
  return {
    backend: mock,
    clock: mock.clock,
    stored: async () => JSON.stringify(tables()),
    count: async (table) => tables()[table].length,
    close: async () => {},
  };
}
