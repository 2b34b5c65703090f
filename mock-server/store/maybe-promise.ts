/**
 * A value, or a promise of one. The memory store runs `resolve` and `spend`, which every request calls,
 * synchronously, because awaiting would cost more than the checks do. A function that returns this may also
 * throw synchronously.
 */
export type MaybePromise<Value> = Value | Promise<Value>;

export function isPromise<Value>(value: MaybePromise<Value>): value is Promise<Value> {
  return typeof (value as Promise<Value> | undefined)?.then === "function";
}
