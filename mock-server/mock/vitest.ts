/**
 * Vitest's `test`, with a fresh mock for each test.
 *
 * @module keyward/vitest
 */
import { test as base, type TestAPI } from "vitest";
import { createMock } from "./create-mock.js";
// Imported from the entry point, so that the compiler can name these types in a user's declarations.
import type { Mock, MockOptions } from "./index.js";
import { intercept } from "./intercept.js";

/** What {@link test} adds to a test's context. */
export interface MockContext {
  /** A mock of this test's own, which the global `fetch` reaches at `mock.baseUrl`. */
  mock: Mock;
  /** What the mock is made with. Replace it with `test.extend({ mockOptions })`. */
  mockOptions: MockOptions;
}

let concurrentTests = 0;

/**
 * Gives each test that asks for `mock` a new one behind MSW, and removes it afterwards. A concurrent test's
 * mock has an address of its own, so use `mock.baseUrl`. Requests to other addresses go out as usual.
 *
 * @example
 * ```ts
 * import { createClient } from "keyward";
 * import { test } from "keyward/vitest";
 * import { expect } from "vitest";
 *
 * test("the search key reaches one dataset", async ({ mock }) => {
 *   const agent = createClient({ baseUrl: mock.baseUrl, apiKey: mock.fixtures.acme.keys.search.secret });
 *   expect(await agent.datasets.list().all()).toHaveLength(1);
 * });
 * ```
 */
export const test: TestAPI<MockContext> = base.extend<MockContext>({
  mockOptions: {},
  async mock({ mockOptions, task }, use) {
    const ownAddress = task.concurrent ? `http://test-${++concurrentTests}.localhost:8080` : undefined;
    const mock = await createMock({ ...mockOptions, baseUrl: mockOptions?.baseUrl ?? ownAddress });
    const stop = intercept(mock);
    try {
      await use(mock as unknown as Mock);
    } finally {
      stop();
    }
  },
});
