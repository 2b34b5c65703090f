import assert from "node:assert/strict";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { importFrom } from "../guard-package.mjs";
import { project, tarball } from "../projects.mjs";
import { run } from "../scratch.mjs";

const withRuntimes = project("runtimes", tarball, "miniflare@4.20260426.0", "bun@1.5.0", "deno@2.9.6");

function allPassed(results) {
  const entries = Object.entries(results);
  assert.deepEqual(
    entries.filter(([, result]) => result !== "ok"),
    [],
  );
  assert.ok(entries.length > 0, "No test ran.");
  return `${entries.length} tests`;
}

/** Bundles a worker as Wrangler would. Without `nodejs_compat`, an import of Node fails the build. */
async function onWorkerd(entry, compatibilityFlags = []) {
  const folder = await withRuntimes();
  const { outputFiles } = buildSync({
    entryPoints: [join(folder, entry)],
    bundle: true,
    format: "esm",
    conditions: ["workerd", "worker", "browser"],
    external: compatibilityFlags.includes("nodejs_compat") ? ["node:*"] : [],
    write: false,
  });
  const [{ Miniflare }] = await importFrom(folder, "miniflare");
  const workerd = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents: outputFiles[0].text }],
    compatibilityDate: "2026-04-01",
    compatibilityFlags,
    cf: false,
  });
  try {
    const response = await workerd.dispatchFetch("http://localhost/");
    const text = await response.text();
    assert.equal(response.status, 200, text);
    return allPassed(JSON.parse(text));
  } finally {
    await workerd.dispose();
  }
}

async function onCommand(name, ...args) {
  const folder = await withRuntimes();
  const quiet = ["DENO_NO_UPDATE_CHECK=1", "DO_NOT_TRACK=1"];
  const output = run(
    folder,
    "env",
    ...quiet,
    join(folder, "node_modules/.bin", name),
    ...args,
    "runtime.script.js",
  );
  return allPassed(JSON.parse(output));
}

export const runtimeChecks = {
  "the SDK, the mock and keyward/guard on the runtime workerd": () => onWorkerd("runtime.worker.js"),
  "createBackend at the top of a module on the runtime workerd": () =>
    onWorkerd("runtime.backend-worker.js", ["nodejs_compat"]),
  "the package on the runtime Bun": () => onCommand("bun", "run", "--no-install"),
  "the package on the runtime Deno": () =>
    onCommand("deno", "run", "--allow-env", "--allow-read", "--allow-net=127.0.0.1"),
};
