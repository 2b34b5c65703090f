// Compiles the examples, and every snippet in the docs and in comments, against the built package.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { filesUnder, snippetsIn } from "./snippets.mjs";

const FOLDER = ".snippets";
const sources = [
  "README.md",
  // Its snippets need the other SDKs, so test:package compiles them, and runs them too.
  ...filesUnder("docs", ".md").filter((page) => !page.endsWith("other-sdks.md")),
  ...filesUnder("src", ".ts"),
  ...filesUnder("mock-server", ".ts"),
];

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
let count = 0;
for (const path of sources) {
  for (const { line, code } of snippetsIn(path)) {
    // Padded, so that the compiler's line numbers are the page's.
    writeFileSync(
      `${FOLDER}/${path.replace(/[/\\]/g, "__")}.${line}.ts`,
      `${"\n".repeat(line - 1)}${code}\nexport {};\n`,
    );
    count++;
  }
}
const config = {
  extends: "../docs/examples/tsconfig.json",
  compilerOptions: { noUnusedLocals: false, noUnusedParameters: false },
  include: ["./*.ts", "../docs/examples"],
};
writeFileSync(`${FOLDER}/tsconfig.json`, JSON.stringify(config));

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const { status } = spawnSync(process.execPath, [tsc, "--project", FOLDER], { stdio: "inherit" });
if (status === 0) rmSync(FOLDER, { recursive: true });
console.log(`${count} snippets ${status === 0 ? "compile" : "were checked, and some do not compile"}.`);
process.exit(status ?? 1);
