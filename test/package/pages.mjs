import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { transformSync } from "esbuild";
import { snippetsIn } from "../../scripts/snippets.mjs";
import { root } from "./scratch.mjs";

const PAGES = ["docs/testing.md", "docs/mock.md", "docs/mock-server.md"];

function withoutTypes(code) {
  return transformSync(code, { loader: "ts", format: "esm" }).code;
}

/** An example says by its imports where it runs. */
function runnerOf(code) {
  if (/from "(keyward\/)?vitest"/.test(code)) return "vitest";
  if (code.includes('from "node:test"')) return "node:test";
  return code.includes('from "msw/browser"') ? "browser" : "script";
}

/** Writes the manual's examples for one runner into a project, and returns the files' names. */
export function writeExamples(folder, runner) {
  const files = PAGES.flatMap((page) =>
    snippetsIn(join(root, page))
      .filter(({ code }) => runnerOf(code) === runner)
      .map(({ line, code }) => {
        const file = `${basename(page)}-${line}${runner === "vitest" ? ".vitest" : ""}.js`;
        writeFileSync(join(folder, file), withoutTypes(code));
        return file;
      }),
  );
  if (files.length === 0) throw new Error(`The manual has no example for ${runner}.`);
  return files;
}
