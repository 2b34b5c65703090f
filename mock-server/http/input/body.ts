import { inputRefusal, type Refusal, Refused, refusal, refuseInput } from "../../core/refusal.js";
import { BodyAlreadyRead, isBodyUsedError } from "./body-used.js";

const MIB = 1024 * 1024;
const UPLOAD_SECONDS = 30;
const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;
const utf8 = new TextDecoder("utf-8", { fatal: true });

function tooLarge(mebibytes: number): Refusal {
  return inputRefusal(
    [{ field: "body", message: `is over the limit of ${mebibytes} MiB` }],
    "payload_too_large",
  );
}

function tooSlow(): Refusal {
  const message = `The body did not arrive within ${UPLOAD_SECONDS} seconds. Send the request again.`;
  return { ...refusal("unavailable", message), status: 408 };
}

/** The body's bytes, or the refusal to give once the checks that come before input have passed. */
export async function readBytes(request: Request, mebibytes = 1): Promise<Uint8Array | Refusal> {
  if (request.bodyUsed) throw new BodyAlreadyRead();
  let timer: ReturnType<typeof setTimeout> | undefined;
  // The timeout is here, not on the server, which may be the host's and have routes that take long uploads.
  const late = new Promise<Refusal>((resolve) => {
    timer = setTimeout(() => resolve(tooSlow()), UPLOAD_SECONDS * 1000);
  });
  try {
    return await Promise.race([readWhole(request, mebibytes), late]);
  } finally {
    clearTimeout(timer);
  }
}

async function readWhole(request: Request, mebibytes: number): Promise<Uint8Array | Refusal> {
  const limit = mebibytes * MIB;
  const declared = request.headers.get("content-length");
  if (Number(declared) > limit) return tooLarge(mebibytes);
  let bytes: Uint8Array;
  try {
    bytes = declared === null ? await readUpTo(request, limit) : new Uint8Array(await request.arrayBuffer());
  } catch (error) {
    if (isBodyUsedError(error)) throw new BodyAlreadyRead();
    return refusal("invalid_request", "The body was cut off. Send the request again.");
  }
  // A truncated body throws above. One that is empty despite its Content-Length was read by other middleware.
  if (bytes.length === 0 && Number(declared) > 0) throw new BodyAlreadyRead();
  return bytes.length > limit ? tooLarge(mebibytes) : bytes;
}

/** Stops reading as soon as the limit is passed. */
async function readUpTo(request: Request, limit: number): Promise<Uint8Array> {
  // Firefox has no `Request.body`.
  if (!request.body) return new Uint8Array(await request.arrayBuffer());
  const reader = request.body.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  while (length <= limit) {
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    length += value.length;
  }
  reader.releaseLock();

  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** No body at all reads as `{}`, so the answer names the fields that are missing. */
export function parseJson(request: Request, bytes: Uint8Array | Refusal): unknown {
  if ("code" in bytes) throw new Refused(bytes);
  if (bytes.length === 0) return {};
  if (!JSON_TYPE.test(request.headers.get("content-type") ?? "")) {
    refuseInput("Content-Type", "must be application/json", "unsupported_media_type");
  }
  try {
    return JSON.parse(utf8.decode(bytes));
  } catch (error) {
    // The parser's own message quotes the body, which may hold a password.
    const position = /at position \d+/.exec(String(error))?.[0];
    return refuseInput("body", `is not valid JSON in UTF-8${position ? `, ${position}` : ""}`);
  }
}
