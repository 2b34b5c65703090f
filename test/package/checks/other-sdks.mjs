import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { snippetsIn } from "../../../scripts/snippets.mjs";
import { node24 } from "../node-24.mjs";
import { project, tarball } from "../projects.mjs";
import { root, run, runTests } from "../scratch.mjs";

const withSdks = project(
  "other-sdks",
  tarball,
  "openai@6.49.0",
  "ai@6.0.347",
  "@ai-sdk/openai-compatible@2.0.92",
  "@modelcontextprotocol/client@2.6.0",
  "@modelcontextprotocol/server@2.6.0",
  "@types/node@20.19.43",
);
const withTools = project(
  "tools",
  tarball,
  "undici@6.29.2",
  "@hey-api/openapi-ts@0.99.0",
  "typescript@5.9.3",
);

/** The files that the snippets of docs/other-sdks.md are saved as, in its order. */
const RECIPES = ["agent.ts", "openai.ts", "ai.ts", "mcp.ts"];

/** The JavaScript block of the SDK's page that holds this text. */
function scriptWith(text) {
  const blocks = readFileSync(join(root, "docs/sdk.md"), "utf8").match(/(?<=^```js\r?\n).*?(?=^```)/gms);
  return blocks.find((code) => code.includes(text));
}

export const otherSdkChecks = {
  async "the manual's recipes for openai, ai and MCP's client"() {
    const folder = await withSdks();
    const snippets = snippetsIn(join(root, "docs/other-sdks.md"));
    assert.equal(snippets.length, RECIPES.length);
    for (const [at, { code }] of snippets.entries()) writeFileSync(join(folder, RECIPES[at]), code);
    const flags = "--strict --skipLibCheck --target es2022 --module nodenext --outDir recipes".split(" ");
    const tsc = (...more) => run(folder, join(root, "node_modules/.bin/tsc"), ...flags, ...more, ...RECIPES);
    tsc();
    tsc("--lib", "es2022");
    return runTests(folder, "other-sdks/recipes.js");
  },

  async "the manual's proxy, and its generated client"() {
    const folder = await withTools();
    writeFileSync(join(folder, "proxy.mjs"), scriptWith("undici"));
    run(
      folder,
      await node24(),
      "node_modules/.bin/openapi-ts",
      "-i",
      "./node_modules/keyward/openapi.yaml",
      "-o",
      "generated",
    );
    const example = scriptWith("./generated/");
    const variants = {
      "as-shown": example,
      "with-a-string": example.replace(/auth: .*/, "auth: process.env.KEYWARD_API_KEY,"),
      "with-a-fetcher": `import { createClient } from "keyward";\n${example.replace(/auth: .*/, "fetch: createClient().fetcher(),")}`,
    };
    for (const [name, code] of Object.entries(variants)) writeFileSync(join(folder, `${name}.ts`), code);
    const sources = Object.keys(variants).map((name) => `${name}.ts`);
    run(
      folder,
      join(root, "node_modules/.bin/esbuild"),
      ...sources,
      "--bundle",
      "--format=esm",
      "--outdir=bundled",
    );
    return runTests(folder, "other-sdks/tools.js", await node24());
  },
};
