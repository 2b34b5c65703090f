import {
  closeSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { codeOf } from "./failure.js";

/** Where a path leads. Unlike `realpath`, it also follows a link to a file or folder that does not exist yet. */
export function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw error;
  }
  const folder = followLinks(dirname(path));
  const place = join(folder, basename(path));
  const isLink = lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(folder, readlinkSync(place))) : place;
}

/** Replaces a file in one step with one that only its owner can read. A crash leaves the old file or the new. */
export function writePrivateFile(path: string, text: string): void {
  // A link stays a link.
  const target = followLinks(path);
  const temporary = `${target}.${crypto.randomUUID()}.tmp`;
  mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
  const file = openSync(temporary, "wx", 0o600);
  try {
    try {
      writeFileSync(file, text);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
