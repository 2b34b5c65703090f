/** An object as JSON or a literal makes it, in any realm: no array, `Map` or null. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
