/**
 * A value, or a promise of one. The memory store answers the two questions of every request at once,
 * because waiting on promises would cost more than the checks do. Making one may also throw at once.
 */
export type MaybePromise<Value> = Value | Promise<Value>;

export function isPromise<Value>(value: MaybePromise<Value>): value is Promise<Value> {
  return typeof (value as Promise<Value> | undefined)?.then === "function";
}
