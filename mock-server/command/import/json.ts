import { misconfigured } from "../../../src/errors/errors.js";
import type { Header, RowSink } from "./sink.js";

/** Undefined if it is not JSON. The parser's own message would quote the text. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** JSON Lines, or one array of objects. */
export function readJson(text: string, sink: RowSink): void {
  let header: Header | undefined;
  function take(at: number, value: unknown): void {
    if (typeof value !== "object" || !value || Array.isArray(value)) {
      sink.unreadable(at, "It is not a JSON object on a line of its own.");
      return;
    }
    const names = Object.keys(value);
    if (!header || names.join("\n") !== header.names.join("\n")) header = sink.header(names);
    sink.row(at, header, Object.values(value));
  }

  if (/^\s*\[/.test(text)) {
    const items = parseJson(text);
    if (!Array.isArray(items))
      misconfigured("It starts as a JSON array, but is not valid JSON. Is it whole?");
    sink.unit = "item";
    for (const [at, item] of items.entries()) take(at + 1, item);
    return;
  }
  for (const [at, line] of text.split("\n").entries()) {
    if (line.trim()) take(at + 1, parseJson(line.trim()));
  }
}
