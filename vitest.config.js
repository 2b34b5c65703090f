import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Tests import the package by its public names, and get the source. */
export const alias = {
  "#crypto": source("mock-server/crypto/node.ts"),
  "#test-backend": source("test/support/backend.js"),
  "keyward/mock": source("mock-server/mock/index.ts"),
  "keyward/msw": source("mock-server/mock/msw.ts"),
  "keyward/vitest": source("mock-server/mock/vitest.ts"),
  "keyward/server": source("mock-server/server/index.ts"),
  "keyward/guard": source("mock-server/guard/index.ts"),
  "keyward/drill": source("mock-server/drill/index.ts"),
  "keyward/postgres": source("mock-server/store/postgres/index.ts"),
  keyward: source("src/index.ts"),
};

// What needs more than Node has a script of its own in package.json.
const needsMore = ["test/postgres/**", "test/browser/**", "test/package/**", "test/bench/**"];

// These replace a module, reload the modules or run in jsdom, so each needs a process of its own.
const isolated = ["test/*/jsdom.test.js", "test/drill/ports.test.js", "test/sdk/errors.test.js"];

export default defineConfig({
  resolve: { alias },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // More workers than cores, since many tests wait for a child process or a timeout.
    maxWorkers: Math.min(2 * availableParallelism(), 8),
    projects: [
      {
        extends: true,
        test: {
          name: "shared",
          include: ["test/**/*.test.{js,ts}", "docs/examples/**/*.test.ts"],
          exclude: [...configDefaults.exclude, ...needsMore, ...isolated],
          // Loading the source afresh for each file took a quarter of the whole run.
          isolate: false,
          setupFiles: ["test/support/shared-worker.js"],
          typecheck: {
            enabled: true,
            include: ["test/types/*.test-d.ts"],
            tsconfig: "test/types/tsconfig.json",
          },
        },
      },
      { extends: true, test: { name: "isolated", include: isolated } },
    ],
  },
});
