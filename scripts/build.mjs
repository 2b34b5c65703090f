// Builds dist/. With --no-types, skips the declarations, which take most of the time.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildConsole } from "./build/console.mjs";

const entries = {
  index: "src/index.ts",
  mock: "mock-server/mock/index.ts",
  msw: "mock-server/mock/msw.ts",
  vitest: "mock-server/mock/vitest.ts",
  server: "mock-server/server/index.ts",
  guard: "mock-server/guard/index.ts",
  drill: "mock-server/drill/index.ts",
  postgres: "mock-server/store/postgres/index.ts",
  keyward: "src/cli/main.ts",
  "keyward-server": "mock-server/command/main.ts",
  "crypto-node": "mock-server/crypto/node.ts",
  "crypto-web": "mock-server/crypto/web.ts",
};

rmSync("dist", { recursive: true, force: true });

// One build with shared chunks, so that every entry point has the same error classes.
await build({
  entryPoints: entries,
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  // Only our own source is bundled, so that a user's audit and overrides reach every dependency.
  packages: "external",
  // The user's runtime or bundler chooses it, through the package's `imports`.
  external: ["#crypto"],
  logLevel: "warning",
});

await buildConsole("dist/console");

if (!process.argv.includes("--no-types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { stdio: "inherit" });
}
