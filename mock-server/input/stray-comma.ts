import { isScalar, type Scalar, type YAMLMap, type YAMLSeq } from "yaml";

// Inside `{ }` and `[ ]` a comma ends an unquoted value, so YAML reads `1,500` as two. These find the first half.

function isUnquoted(node: unknown): node is Scalar {
  return isScalar(node) && node.type === "PLAIN" && node.value !== null;
}

/** In `{ total: 1,500 }` or `{ name: Acme, Inc }`, the rest becomes a name with no colon. */
export function findSplitValue({ flow, items }: YAMLMap): Scalar | undefined {
  if (!flow) return undefined;
  return items
    .map(({ value }) => value)
    .find((value, at): value is Scalar => {
      const next = items[at + 1];
      return isUnquoted(value) && next?.value === null && isUnquoted(next.key);
    });
}

/** `[100,200]` is a list of two. In `[1,500, 2,000]`, the spaces and the zeros show that thousands were meant. */
export function findSplitNumber({ flow, items }: YAMLSeq): Scalar | undefined {
  if (!flow) return undefined;
  const neighbours = items.slice(1).flatMap((right, at) => {
    const left = items[at];
    if (!isUnquoted(left) || !isUnquoted(right)) return [];
    const isSpaced = (right.range?.[0] ?? 0) - (left.range?.[1] ?? 0) > 1;
    return { left, text: `${left.source},${isSpaced ? " " : ""}${right.source}`, isSpaced };
  });
  const thousands = neighbours.some(({ isSpaced }) => isSpaced)
    ? /^-?\d{1,3},\d{3}(\.\d+)?$/
    : /^-?\d{1,3},0\d\d(\.\d+)?$/;
  return neighbours.find(({ text }) => thousands.test(text))?.left;
}
