import { inputRefusal, type Refusal, Refused, refusal, refuseInput } from "../../core/refusal.js";
import type { Incoming } from "../exchange.js";

const MIB = 1024 * 1024;
const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i;
const utf8 = new TextDecoder("utf-8", { fatal: true });

function tooLarge(mebibytes: number): Refusal {
  return inputRefusal(
    [{ field: "body", message: `is over the limit of ${mebibytes} MiB` }],
    "payload_too_large",
  );
}

/** The body's bytes, or the refusal to give once the checks that come before input have passed. */
export async function readBytes(request: Incoming, mebibytes = 1): Promise<Uint8Array | Refusal> {
  const limit = mebibytes * MIB;
  const declared = request.headers.get("content-length");
  if (Number(declared) > limit) return tooLarge(mebibytes);
  try {
    const bytes =
      declared === null ? await readUpTo(request, limit) : new Uint8Array(await request.arrayBuffer());
    return bytes.length > limit ? tooLarge(mebibytes) : bytes;
  } catch {
    return refusal("invalid_request", "The body was cut off. Send the request again.");
  }
}

/** Stops reading as soon as the limit is passed. */
async function readUpTo(request: Incoming, limit: number): Promise<Uint8Array> {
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
export function parseJson(request: Incoming, bytes: Uint8Array | Refusal): unknown {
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
