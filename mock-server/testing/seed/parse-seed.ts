import { isMap, isNode, isScalar, LineCounter, type Node, parseDocument, visit } from "yaml";
import { decodeText } from "../../../src/config/decode-text.js";
import { misconfigured } from "../../../src/errors/errors.js";
import type { Path } from "../shape.js";

const NOT_TEXT = ["version", "revoked", "require_expiry", "max_lifetime_days"];

interface ParsedSeed {
  seed: unknown;
  /** The line of what is at this path or, if that is missing, of what should hold it. */
  lineOf(path: Path): number;
}

/** Reads YAML or JSON, which is YAML too. */
export function parseSeed(content: string | Uint8Array): ParsedSeed {
  const text =
    decodeText(content) ??
    misconfigured("The seed is not UTF-8 or UTF-16 text. Save it as UTF-8, and pass its bytes.");
  const lineCounter = new LineCounter();
  const lineAt = (offset: number) => lineCounter.linePos(offset).line;
  // Pretty errors would quote the line, and with it a password. The parser's own search for repeated names is quadratic.
  const document = parseDocument(text, {
    lineCounter,
    prettyErrors: false,
    merge: true,
    stringKeys: true,
    uniqueKeys: false,
  });
  const [error] = [...document.errors, ...document.warnings];
  if (error)
    misconfigured(
      `The seed is not valid YAML or JSON at line ${lineAt(error.pos[0])}: ${error.message.split(": ")[0]}.`,
    );
  if (!document.contents) misconfigured("The seed is empty. It needs version: 1 and tenants.");
  if (isScalar(document.contents))
    misconfigured("The seed is one word or line. Pass a file's contents, not its path.");

  visit(document, {
    Map(_, { items }) {
      const names = new Set<string>();
      for (const { key } of items) {
        if (names.has(String(key)))
          misconfigured(
            `The seed repeats a name at line ${lineAt((key as Node).range?.[0] ?? 0)}. Rename or remove one of the two.`,
          );
        names.add(String(key));
      }
    },
    // `password: 007` means those three characters.
    Scalar(position, node, ancestors) {
      const field = String((ancestors.at(-1) as { key?: unknown }).key);
      const isBare = typeof node.value === "number" || typeof node.value === "boolean";
      if (position !== "key" && isBare && !NOT_TEXT.includes(field)) node.value = node.source;
    },
    Alias(_, alias) {
      if (!alias.resolve(document))
        misconfigured(
          `The seed has a value that starts with * at line ${lineAt(alias.range?.[0] ?? 0)}. Put it in quotes.`,
        );
    },
  });

  function lineOf(path: Path): number {
    const parent = document.getIn(path.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => String(key) === path.at(-1))?.key
      : document.getIn(path, true);
    if (isNode(node) && node.range) return lineAt(node.range[0]);
    return path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  }

  try {
    return { seed: document.toJS(), lineOf };
  } catch {
    return misconfigured(
      "The seed's aliases cannot be expanded: there are too many, or one merges what is not a mapping.",
    );
  }
}
