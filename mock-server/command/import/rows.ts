import { misconfigured } from "../../../src/errors/errors.js";
import { decodeText, stripCodeFence, whyNotText } from "../../../src/parse/decode-text.js";
import { readCsv } from "./csv.js";
import { readJson } from "./json.js";
import type { RowSink } from "./sink.js";

const ZIP = "PK\x03\x04";
const OLD_OFFICE = "\xd0\xcf\x11\xe0";
/** Comment lines may come first. */
const JSON_START = /^\s*(?:(?:#|\/\/).*\n\s*){0,20}(?:\{|\[\s*[{\]])/;

/** UTF-8 and UTF-16 are detected. `encoding` applies only to a file that is neither. */
function decode(bytes: Uint8Array, encoding: string | undefined): string {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === ZIP || start === OLD_OFFICE)
    misconfigured("It is a workbook or an archive. Save the sheet as CSV UTF-8.");
  const unicode = decodeText(bytes);
  if (unicode !== undefined) return unicode;
  if (!encoding) {
    const problem = whyNotText(bytes);
    misconfigured(
      problem.includes("NUL")
        ? `It ${problem}.`
        : "It is not UTF-8 or UTF-16 text. Save it as CSV UTF-8, or name its code page, as in --encoding windows-1252.",
    );
  }
  // As a stream: for windows-1252, Node's one-step decoding gives Latin-1, which has no € or curly quotes.
  const decoder = new TextDecoder(encoding);
  const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
  return decodeText(text) ?? misconfigured(`It ${whyNotText(Buffer.from(text))}.`);
}

/** Hands each row of a CSV, JSON Lines or JSON file to `sink`. The format is detected from the content. */
export function readRows(bytes: Uint8Array, encoding: string | undefined, sink: RowSink): void {
  const text = stripCodeFence(decode(bytes, encoding));
  if (!text.trim()) misconfigured("It is empty.");
  (JSON_START.test(text) ? readJson : readCsv)(text, sink);
}
