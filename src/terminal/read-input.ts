import { constants, createReadStream, fstatSync, openSync } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { decodeText } from "../parse/decode-text.js";
import { fail, reasonOf } from "./failure.js";

const MAX_BYTES = 2 ** 20;
const TIMEOUT_SECONDS = 10;

/** Gives up on a stream that never ends, whether it is silent or endless. */
export async function readBounded(stream: Readable, isEnough?: (chunk: Buffer) => boolean): Promise<Buffer> {
  const giveUp = () => stream.destroy(new Error(`it did not end within ${TIMEOUT_SECONDS} seconds`));
  const timer = setTimeout(giveUp, TIMEOUT_SECONDS * 1000);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_BYTES) throw new Error("it is larger than 1 MiB");
      if (isEnough?.(chunk)) break;
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(timer);
  }
}

/** Reads a file, or a pipe such as a shell's `<(…)`. */
export async function readFileOrPipe(path: string): Promise<Buffer> {
  // A blocking open or read of a pipe could not be given up on.
  const fd = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  return readBounded(
    fstatSync(fd).isFIFO() ? new Socket({ fd, writable: false }) : createReadStream("", { fd }),
  );
}

/** The first line of standard input, without its line end. */
export async function readStdinLine(what: string): Promise<string> {
  const refuse = (reason: string) =>
    fail("usage", `Cannot read the ${what} from standard input: ${reason}. Pipe in one line.`);
  const bytes = await readBounded(process.stdin, (chunk) => chunk.includes("\n")).catch((error) =>
    refuse(reasonOf(error)),
  );
  const [line] = (decodeText(bytes) ?? refuse("it is not UTF-8 text")).split("\n");
  return line || refuse("it is empty");
}
