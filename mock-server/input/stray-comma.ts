import { isScalar, type Scalar, type YAMLMap, type YAMLSeq } from "yaml";

// Inside `{ }` and `[ ]` a comma ends an unquoted value, so YAML reads `1,500` as two. These find the second half.

function isUnquoted(node: unknown): node is Scalar {
  return isScalar(node) && node.type === "PLAIN" && node.value !== null;
}

/** In `{ total: 1,500 }` or `{ name: Acme, Inc }`, it becomes a name with no value. */
export function findSplitValue({ flow, items }: YAMLMap): Scalar | undefined {
  const pair = items.find(({ value }, at) => flow && value === null && isUnquoted(items[at - 1]?.value));
  return isUnquoted(pair?.key) ? pair.key : undefined;
}

/** `[100,200]` is a list of two. Only a leading zero, as in `[10,000]`, shows that thousands were meant. */
export function findSplitNumber({ flow, items }: YAMLSeq): Scalar | undefined {
  return items.find((right, at): right is Scalar => {
    const left = items[at - 1];
    if (!flow || !isUnquoted(left) || !isUnquoted(right)) return false;
    const isSpaced = (right.range?.[0] ?? 0) - (left.range?.[1] ?? 0) > 1;
    return !isSpaced && /^-?\d{1,3},0\d\d(\.\d+)?$/.test(`${left.source},${right.source}`);
  });
}
