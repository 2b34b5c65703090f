/**
 * A value, or a promise of one. The memory store answers the two questions of every request at once,
 * because waiting on promises would cost more than the checks do. Making one may also throw at once.
 */
export type Soon<Value> = Value | Promise<Value>;

export function isPending<Value>(soon: Soon<Value>): soon is Promise<Value> {
  return typeof (soon as Promise<Value> | undefined)?.then === "function";
}
