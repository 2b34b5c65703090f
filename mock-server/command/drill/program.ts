import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { renameSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, reasonOf } from "../../../src/terminal/failure.js";
import { type Observer, ProgramFailure } from "../../drill/agent.js";
import type { DrillContext } from "../../drill/options.js";
import type { Seed } from "../../mock/seed/seed.js";
import { Output } from "./output.js";

/** How long to wait for the output to close. A process that left the program's group can keep it open. */
const OUTPUT_DRAIN_TIMEOUT = 1000;
const IS_WINDOWS = process.platform === "win32";

function environmentFor({ baseUrl, secret }: DrillContext<Seed>, keyFile: string): NodeJS.ProcessEnv {
  const { KEYWARD_TOKEN: _real, NO_PROXY = "", no_proxy = NO_PROXY, ...rest } = process.env;
  // A proxy could not reach the mock, and should not see its secrets.
  const direct = [no_proxy, new URL(baseUrl).hostname].filter(Boolean).join(",");
  const ours = { KEYWARD_API_URL: baseUrl, KEYWARD_API_KEY: secret(), KEYWARD_API_KEY_FILE: keyFile };
  return { ...rest, ...ours, NO_PROXY: direct, no_proxy: direct };
}

/** Writes atomically, so that the program never reads half of the key. */
function writeKey(path: string, secret: string): void {
  writeFileSync(`${path}.next`, secret, { mode: 0o600 });
  renameSync(`${path}.next`, path);
}

function killProcessTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  if (IS_WINDOWS) return void spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
  try {
    process.kill(-pid, "SIGKILL");
  } catch (error) {
    // The processes have already exited. macOS reports EPERM while one is waiting to be reaped.
    if (codeOf(error) !== "ESRCH" && codeOf(error) !== "EPERM") throw error;
  }
}

/** Runs the program to its end, or until the run is over, and leaves none of its processes behind. */
export async function runProgram(
  [file = "", ...args]: readonly string[],
  keyFile: string,
  context: DrillContext<Seed>,
  observer: Observer,
): Promise<void> {
  const { secrets } = observer;
  secrets.onChange = (secret) => writeKey(keyFile, secret);
  writeKey(keyFile, secrets.current);
  const env = environmentFor(context, keyFile);
  const child = spawn(file, args, { env, stdio: ["ignore", "pipe", "pipe"], detached: !IS_WINDOWS });
  const output = new Output(child, secrets);
  const closed = new Promise((resolve) => child.once("close", resolve));
  const end = () => killProcessTree(child);
  context.signal.addEventListener("abort", end);
  process.once("exit", end);
  try {
    const [status, signal] = await once(child, "exit").catch((error) => {
      const hint = /\s/.test(file) ? " (give it and its arguments as separate words)" : "";
      throw new ProgramFailure(`"${file}" could not be started: ${reasonOf(error)}${hint}`);
    });
    if (!IS_WINDOWS) end();
    await Promise.race([closed, sleep(OUTPUT_DRAIN_TIMEOUT, undefined, { ref: false })]);
    observer.output = output.tail;
    if (status === 0) return;
    const how = status === null ? `was killed by ${signal}` : `exited with status ${status}`;
    throw new ProgramFailure(output.errorLine ? `${how} ("${output.errorLine}")` : how);
  } finally {
    context.signal.removeEventListener("abort", end);
    process.off("exit", end);
    child.stdout.destroy();
    child.stderr.destroy();
  }
}
