import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FENCE = /^( \* | {3}\* |)```ts\n([\s\S]*?)^\1```/gm;

export function filesUnder(folder, extension) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension) && !name.includes("generated"))
    .map((name) => join(folder, name));
}

/** The TypeScript blocks of a Markdown page, or of a source file's comments, each with its first line. */
export function snippetsIn(path) {
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  return Array.from(text.matchAll(FENCE), ({ 1: margin, 2: code, index }) => ({
    line: text.slice(0, index).split("\n").length + 1,
    code: margin ? code.replace(/^ +\* ?/gm, "") : code,
  }));
}
