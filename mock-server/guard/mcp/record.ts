/** Whether it is a plain object, from any realm. An array, a `Map` or null is not. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
