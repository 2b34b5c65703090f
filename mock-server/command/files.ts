import { createReadStream } from "node:fs";
import { ConfigurationError, misconfigured } from "../../src/errors/errors.js";
import { reasonOf } from "../../src/terminal/failure.js";

/** Under the longest string that V8 can make. */
const MAX_BYTES = 500 * 2 ** 20;

/** As a stream, so that the limit holds for a pipe too. */
async function readUpTo(path: string, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) {
    size += chunk.length;
    if (size > maxBytes) throw new Error(`it is over the limit of ${maxBytes / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads a file for `use`, and puts the file's name before any complaint about it, and `advice` after. */
export async function inFile<Result>(
  path: string,
  use: (bytes: Uint8Array) => Result | Promise<Result>,
  { advice = "", maxBytes = MAX_BYTES } = {},
): Promise<Result> {
  const bytes = await readUpTo(path, maxBytes).catch((error) =>
    misconfigured(`Cannot read ${path}: ${reasonOf(error)}.`),
  );
  try {
    return await use(bytes);
  } catch (error) {
    if (error instanceof ConfigurationError) misconfigured(`${path}: ${error.message}${advice}`);
    throw error;
  }
}
