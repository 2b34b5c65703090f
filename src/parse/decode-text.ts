/** Without a byte-order mark, UTF-16 shows in the zero bytes of ASCII characters. One stray NUL is not enough. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 64);
  const isOftenZero = (parity: number) =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length > start.length / 4;
  if (isOftenZero(1)) return "utf-16le";
  return isOftenZero(0) ? "utf-16be" : "utf-8";
}

function decode(content: Uint8Array | string): string | undefined {
  try {
    const text =
      typeof content === "string"
        ? content
        : new TextDecoder(encodingOf(content), { fatal: true }).decode(content);
    return text
      .replace(/^\uFEFF+/, "")
      .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
  } catch {
    return undefined;
  }
}

/** A file's text, however an editor saved it: no byte-order mark, and `\n` line ends. Undefined if it is not text. */
export function decodeText(content: Uint8Array | string): string | undefined {
  const text = decode(content);
  return text?.includes("\0") ? undefined : text;
}

/** Why `decodeText` gave nothing, and what to do. It continues a sentence that starts with the file's name. */
export function whyNotText(content: Uint8Array | string): string {
  const text = decode(content);
  // A NUL after every other character is a wider encoding than the one that it was read in.
  if (text === undefined || (/^(?:[^\0]{0,3}\0){4}/.test(text) && !text.startsWith("\0\0\0\0")))
    return typeof content === "string"
      ? "is UTF-16 that was read as UTF-8. Pass the file's bytes, or save it as UTF-8"
      : "is not UTF-8 or UTF-16 text. Save it as UTF-8";
  const line = text.slice(0, text.indexOf("\0")).split("\n").length;
  return `has a NUL character (a zero byte) at line ${line}. Remove it`;
}

/** Removes a Markdown code fence around a whole file. Every line keeps its number. */
export function stripCodeFence(text: string): string {
  return text.replace(/^(\s*)```\w*\n(.*\n)```\s*$/s, "$1\n$2");
}
