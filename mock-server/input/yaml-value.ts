import { type Alias, isAlias, isMap, isScalar, isSeq, type Node, type Scalar, type YAMLMap } from "yaml";
import { BLANK, isMapping, Unquoted } from "./shape.js";
import { findSplitNumber, findSplitValue } from "./stray-comma.js";

const MAX_VALUES = 1_000_000;
const MAX_DEPTH = 100;

type Complain = (node: Node, problem: string, advice: string) => never;

function scalarValue({ value, source = "" }: Scalar): unknown {
  if (value === null) return source ? null : BLANK;
  return typeof value === "string" ? value : new Unquoted(source, value);
}

/**
 * A document's nodes as plain values, in one pass. The library's `toJS` searches the document for each
 * alias, and stops at 100 of them.
 */
export function toValue(root: Node, complain: Complain): unknown {
  /** An anchor is here without a value while its own node is being read. */
  const anchors = new Map<string, { value: unknown; size: number } | undefined>();
  /** Values so far, with each alias counted as all that it stands for. */
  let count = 0;
  let depth = 0;

  function read(node: Node | null): unknown {
    if (isAlias(node)) return follow(node);
    const before = count++;
    if (node?.anchor) anchors.set(node.anchor, undefined);
    if (++depth > MAX_DEPTH && node) complain(node, "is nested too deeply", "The limit is 100 levels.");
    const value = build(node);
    depth--;
    if (node?.anchor && !anchors.get(node.anchor)) anchors.set(node.anchor, { value, size: count - before });
    return value;
  }

  function build(node: Node | null): unknown {
    if (isMap(node)) {
      refuseComma(findSplitValue(node));
      return readMap(node as YAMLMap<Scalar, Node>);
    }
    if (isSeq(node)) {
      refuseComma(findSplitNumber(node));
      return node.items.map((item) => read(item as Node));
    }
    return isScalar(node) ? scalarValue(node) : BLANK;
  }

  function refuseComma(rest: Scalar | undefined): void {
    if (!rest) return;
    if (rest.source?.includes(":"))
      complain(rest, "has a name with no value", "Put a space after each colon.");
    complain(
      rest,
      "has a value that a comma cuts in two",
      "Inside { } or [ ], put it in quotes or leave out the comma.",
    );
  }

  function follow(alias: Alias): unknown {
    if (!anchors.has(alias.source)) complain(alias, "has a value that starts with *", "Put it in quotes.");
    const target =
      anchors.get(alias.source) ?? complain(alias, "has an alias inside its own anchor", "Remove it.");
    count += target.size;
    if (count > MAX_VALUES)
      complain(alias, "passes 1,000,000 values", "Each alias counts as all it stands for.");
    return target.value;
  }

  function readMap({ items }: YAMLMap<Scalar, Node>): object {
    const values = new Map<string, unknown>();
    const written = new Set<string>();
    for (const { key, value: node } of items) {
      const name = isScalar(key) && key.value === null ? "" : String(read(key));
      if (written.has(name)) complain(key, "repeats a name", "Rename or remove one of the two.");
      written.add(name);
      const value = read(node);
      if (name === "<<" && key.type === "PLAIN") merge(values, value, key);
      else values.set(name, value);
    }
    return Object.fromEntries(values);
  }

  function merge(values: Map<string, unknown>, sources: unknown, key: Scalar): void {
    for (const source of [sources].flat()) {
      if (!isMapping(source)) complain(key, "merges what is not a mapping", "Give << an alias of one.");
      for (const [name, value] of Object.entries(source)) if (!values.has(name)) values.set(name, value);
    }
  }

  return read(root);
}
