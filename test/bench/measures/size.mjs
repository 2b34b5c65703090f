import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { judge, report } from "../support/measure.mjs";

async function kilobytes(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    logLevel: "error",
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000;
}

const keyward = 'export * from "../../dist/index.js"';
const size = {
  Keyward: await kilobytes(keyward),
  "of which ky": await kilobytes('export { default } from "ky"'),
  "of which openapi-fetch": await kilobytes('export * from "openapi-fetch"'),
  openai: await kilobytes('export { OpenAI } from "openai"'),
  "@unkey/api": await kilobytes('export { Unkey } from "@unkey/api"'),
};
report("The SDK for a browser, minified and gzipped", "kB", size);
judge("times the smaller peer", size.Keyward / Math.min(size.openai, size["@unkey/api"]), { atMost: 2 / 3 });
