import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";

/** Replaces a file in one step with one that only its owner can read. A crash leaves the old file or the new. */
export function writePrivateFile(path: string, text: string): void {
  // A link stays a link.
  const target = existsSync(path) ? realpathSync(path) : path;
  const draft = `${target}.${crypto.randomUUID()}.tmp`;
  mkdirSync(dirname(target), { recursive: true, mode: 0o700 });
  const file = openSync(draft, "wx", 0o600);
  try {
    try {
      writeFileSync(file, text);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}
