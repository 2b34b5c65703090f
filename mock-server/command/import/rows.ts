import { misconfigured } from "../../../src/errors/errors.js";
import { decodeText } from "../../../src/parse/decode-text.js";
import { readCsv } from "./csv.js";
import { readJson } from "./json.js";
import type { RowSink } from "./sink.js";

const ZIP = "PK\x03\x04";
/** Past a comment or a code fence, so that the complaint is about that line and not about a CSV header. */
const JSON_START = /^\s*(?:(?:#|\/\/|```).*\n\s*)?(?:\{|\[\s*[{\]])/;
const OLD_OFFICE = "\xd0\xcf\x11\xe0";

/** A byte-order mark or valid UTF-8 says what a file is. Only the rest needs to be told its code page. */
function decode(bytes: Uint8Array, encoding: string | undefined): string {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === ZIP || start === OLD_OFFICE)
    misconfigured("It is a workbook or an archive. Save the sheet as CSV UTF-8.");
  // As a stream: for windows-1252, Node's one-step decoding gives Latin-1, which has no € or curly quotes.
  const inCodePage = () => encoding && decodeText(new TextDecoder(encoding).decode(bytes, { stream: true }));
  return (
    decodeText(bytes) ??
    inCodePage() ??
    misconfigured(
      "It is not UTF-8 or UTF-16 text. Save it as CSV UTF-8, or name its code page, as in --encoding windows-1252.",
    )
  );
}

/** Hands each row of a CSV, JSON Lines or JSON file to `sink`. What it is shows in its content, not its name. */
export function readRows(bytes: Uint8Array, encoding: string | undefined, sink: RowSink): void {
  const text = decode(bytes, encoding);
  if (!text.trim()) misconfigured("It is empty.");
  (JSON_START.test(text) ? readJson : readCsv)(text, sink);
}
