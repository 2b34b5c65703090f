import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const TIME_LIMIT = 600_000;

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const scratch = realpathSync(mkdtempSync(join(tmpdir(), "keyward-package-")));

export function removeScratch() {
  rmSync(scratch, { recursive: true, force: true });
}

export function newFolder(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  return folder;
}

// A git hook's variables would point git back at this repository, and Keyward's own would change what clients do.
const inherited = Object.entries(process.env).filter(([name]) => !/^(GIT|KEYWARD)_/.test(name));
export const environment = { ...Object.fromEntries(inherited), NO_COLOR: "1" };

/** Returns what the command printed. Throws, with all its output, unless it succeeds. */
export function run(cwd, command, ...args) {
  const options = { cwd, env: environment, encoding: "utf8", timeout: TIME_LIMIT, maxBuffer: 2 ** 26 };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status === 0) return stdout;
  throw new Error(
    `${command} ${args.join(" ")} failed in ${cwd}\n${error?.message ?? ""}${stdout ?? ""}${stderr ?? ""}`,
  );
}

export function runTests(folder, ...args) {
  const output = run(folder, process.execPath, "--test-reporter=tap", ...args);
  const count = Number(/^# pass (\d+)/m.exec(output)?.[1]);
  assert.ok(count > 0, "No test ran.");
  return `${count} tests`;
}

/** Makes a thing at its first use, so that one check can run alone. A failure is remembered too. */
export function once(make) {
  let made;
  return () => {
    made ??= Promise.resolve().then(make);
    return made;
  };
}
