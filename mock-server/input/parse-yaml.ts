import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  parseDocument,
  type YAMLError,
} from "yaml";
import { misconfigured } from "../../src/errors/errors.js";
import { hasBracedPlaceholder, UNFILLED } from "../../src/parse/placeholder.js";
import { foldName } from "./lenient.js";
import type { Path } from "./shape.js";
import { toValue } from "./yaml-value.js";

// The parser needs some hundred bytes for each token, and a process that runs out of memory says nothing useful.
const MAX_CHARACTERS = 2_000_000;
const MAX_TOKENS = 500_000;

function parse(text: string): Document.Parsed {
  // The parser keeps every error that it meets. With a stack each, a file of nothing else would fill the heap.
  const frames: unknown = Reflect.get(Error, "stackTraceLimit");
  Reflect.set(Error, "stackTraceLimit", 0);
  try {
    // Pretty errors would quote the line, and with it a password. The parser's own search for repeated names is quadratic.
    return parseDocument(text, { prettyErrors: false, stringKeys: true, uniqueKeys: false });
  } finally {
    Reflect.set(Error, "stackTraceLimit", frames);
  }
}

function lineAt(text: string, offset = 0): number {
  return text.slice(0, offset).split("\n").length;
}

function checkSize(what: string, text: string): void {
  const tooLarge = () =>
    misconfigured(`${what} is too large. A file may have 2,000,000 characters and 500,000 YAML tokens.`);
  if (text.length > MAX_CHARACTERS) tooLarge();
  let tokens = 0;
  for (const _ of new Lexer().lex(text)) if (++tokens > MAX_TOKENS) tooLarge();
}

function explainError(text: string, { code, message, pos }: YAMLError): string {
  if (code === "RESOURCE_EXHAUSTION") return "is nested too deeply.";
  const line = lineAt(text, pos[0]);
  if (code === "MULTIPLE_DOCS")
    return `has a second YAML document at line ${line}: a file cannot hold multiple documents. Merge them, and remove the ---.`;
  // Braces have a meaning in YAML, so an unquoted `${NAME}` or `{{ name }}` often shows up as a syntax error.
  if (hasBracedPlaceholder(text.split("\n")[line - 1] ?? ""))
    return `is wrong at line ${line}: it ${UNFILLED}.`;
  return `is not valid YAML or JSON at line ${line}: ${message.split(": ")[0]}.`;
}

/** Reads YAML or JSON, which is YAML too. */
export function parseYaml(what: string, text: string): unknown {
  checkSize(what, text);
  const { contents, errors, warnings } = parse(text);
  const error = errors[0] ?? warnings[0];
  if (error) misconfigured(`${what} ${explainError(text, error)}`);
  if (!contents) misconfigured(`${what} is empty. It starts with version: 1.`);
  if (isScalar(contents))
    misconfigured(
      text.includes("\n")
        ? `${what} has no names and values. It must be YAML or JSON that starts with version: 1.`
        : `${what} is one word or line. Pass a file's contents, not its path.`,
    );
  return toValue(contents, (node, problem, advice) =>
    misconfigured(`${what} ${problem} at line ${lineAt(text, node.range?.[0])}. ${advice}`),
  );
}

/**
 * The line of what is at this path or, if that is missing, of what should hold it.
 * The text is parsed again, so that its nodes need not be kept while all goes well.
 */
export function findLine(text: string, path: Path): number {
  let node: unknown = parse(text).contents;
  let found: Node | undefined;
  for (const step of path) {
    const pairs = isMap(node) ? node.items : [];
    const pair =
      pairs.find(({ key }) => String(key) === step) ??
      pairs.find(({ key }) => foldName(String(key)) === foldName(String(step)));
    node = isSeq(node) ? node.items[step as number] : pair?.value;
    const mark = pair ? pair.key : node;
    if (!isNode(mark)) break;
    found = mark;
  }
  return lineAt(text, found?.range?.[0]);
}
