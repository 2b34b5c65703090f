import { mkdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../terminal/failure.js";

/** A lock is held for milliseconds, so one this old was left by a crash. */
const STALE_AFTER = 10_000;
const GIVE_UP_AFTER = 30_000;

function create(folder: string, ...lostRace: string[]): boolean {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if (lostRace.includes(codeOf(error) ?? "")) return false;
    throw error;
  }
}

function tryAcquire(lock: string): boolean {
  if (create(lock, "EEXIST")) return true;
  const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
  if (since === undefined || Math.abs(Date.now() - since) < STALE_AFTER) return false;
  // Removing a stale lock could remove the new one of another process. Only one process can create this subfolder.
  return create(join(lock, String(since)), "EEXIST", "ENOENT");
}

/** Runs `work` while no other process does so for this file. */
export async function withLock<Result>(path: string, work: () => Result): Promise<Result> {
  const lock = `${path}.lock`;
  const deadline = performance.now() + GIVE_UP_AFTER;
  while (!tryAcquire(lock)) {
    if (performance.now() > deadline) throw new Error(`other commands keep holding ${lock}`);
    await sleep(10 + Math.random() * 40);
  }
  try {
    return work();
  } finally {
    rmSync(lock, { recursive: true, force: true });
  }
}
