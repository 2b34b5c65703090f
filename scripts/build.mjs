// Builds dist/. With --no-types, skips the declarations, which take most of the time.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { buildConsole } from "./build/console.mjs";
import { lazyKy } from "./build/lazy-ky.mjs";
import { writeLicences } from "./build/licences.mjs";

const entries = {
  index: "src/index.ts",
  mock: "mock-server/testing/index.ts",
  msw: "mock-server/testing/msw.ts",
  vitest: "mock-server/testing/vitest.ts",
  server: "mock-server/node/index.ts",
  postgres: "mock-server/store/postgres/index.ts",
  keyward: "src/cli/main.ts",
  "keyward-server": "mock-server/node/command/main.ts",
  "crypto-node": "mock-server/crypto/node.ts",
  "crypto-web": "mock-server/crypto/web.ts",
};

// These, like ky, are small but in many files, and loading those took a quarter of a cold start.
// They stay among the dependencies, so that an audit of a user's project still sees them.
const INLINED = /^(leven|hono\/router\/trie-router)$/;
const keepImports = {
  name: "keep-imports",
  setup({ onResolve }) {
    // `#crypto` too: the user's runtime or bundler chooses it, through the package's `imports`.
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === "entry-point" || INLINED.test(path) ? undefined : { path, external: true },
    );
  },
};

rmSync("dist", { recursive: true, force: true });

const ky = await lazyKy();
// One build with shared chunks, so that every entry point has the same error classes.
const { metafile } = await build({
  entryPoints: entries,
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  plugins: [keepImports, ky.plugin],
  metafile: true,
  logLevel: "warning",
});
writeLicences("dist", metafile, ky.metafile);

await buildConsole("dist/console");

if (!process.argv.includes("--no-types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { stdio: "inherit" });
}
