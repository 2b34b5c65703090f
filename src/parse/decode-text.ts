function encodingOf([first, second]: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows in the zero byte of a first character that is ASCII.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? "utf-16be" : "utf-8";
}

/** A file's text, however an editor saved it: no byte-order mark, and `\n` line ends. Undefined if it is not Unicode. */
export function decodeText(content: Uint8Array | string): string | undefined {
  try {
    const text =
      typeof content === "string"
        ? content
        : new TextDecoder(encodingOf(content), { fatal: true }).decode(content);
    return text.includes("\0")
      ? undefined
      : text
          .replace(/^\uFEFF+/, "")
          .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
  } catch {
    return undefined;
  }
}
