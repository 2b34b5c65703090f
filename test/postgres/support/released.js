import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Builds one of `RELEASES` from the repository's history, with today's dependencies. Call `remove` when done. */
export function buildReleased({ commit }) {
  const archive = execFileSync("git", ["archive", commit], { cwd: ROOT, maxBuffer: 2 ** 26 });
  const folder = mkdtempSync(join(tmpdir(), "keyward-released-"));
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  execFileSync(process.execPath, ["scripts/build.mjs", "--no-types"], { cwd: folder });
  return {
    command: join(folder, "dist/keyward-server.js"),
    load: (entry) => import(pathToFileURL(join(folder, `dist/${entry}.js`)).href),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}
