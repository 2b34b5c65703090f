// Runs the built `keyward-server drill`, as `npm test` has just built it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const CLEAN_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(KEYWARD_|FORCE_COLOR|npm_command)/.test(name)),
);

export const SEED = path("../../docs/examples/drill/seed.yaml");

/** The words that run the test's agent. */
export function agent(...args) {
  return ["--seed", SEED, "--", process.execPath, path("programs/agent.mjs"), ...args];
}

export function launch(args, env) {
  const command = [path("../../dist/keyward-server.js"), "drill", ...args];
  const child = spawn(process.execPath, command, { env: { ...CLEAN_ENV, ...env } });
  onTestFinished(() => child.kill());
  const parts = Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]);
  return { child, ended: parts.then(([[status], stdout, stderr]) => ({ status, stdout, stderr })) };
}

export function run(args, env) {
  return launch(args, env).ended;
}

export async function report(args) {
  const { status, stdout, stderr } = await run(["--json", ...args]);
  if (!stdout) throw new Error(stderr);
  return { status, ...JSON.parse(stdout) };
}
