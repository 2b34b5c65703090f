const BRAND = Symbol.for("keyward.error");

/** The base of every failure but an abort. Its message says what to do, and never holds a secret. */
export class KeywardError extends Error {
  /** The name of the class. */
  override name = "KeywardError";
  /** A stable reason to branch on. */
  readonly code: string = "keyward";

  /** @internal */
  get [BRAND](): boolean {
    return true;
  }
}

/** An option or argument cannot be used. Trying again will not help. */
export class ConfigurationError extends KeywardError {
  override name = "ConfigurationError";
  override readonly code = "configuration";
}

/** The server could not be reached, or its answer was cut off. */
export class ConnectionError extends KeywardError {
  override name = "ConnectionError";
  override readonly code = "connection";
}

/** An attempt did not finish within `timeout`, or a stream was idle for too long. */
export class TimeoutError extends KeywardError {
  override name = "TimeoutError";
  override readonly code = "timeout";
}

/**
 * Like `instanceof KeywardError`, but true for errors from another copy of the package too.
 *
 * @example
 * ```ts
 * import { createClient, isKeywardError } from "keyward";
 *
 * try {
 *   await createClient().auth.me();
 * } catch (error) {
 *   if (!isKeywardError(error)) throw error;
 *   console.log(error.code);
 * }
 * ```
 */
export function isKeywardError(error: unknown): error is KeywardError {
  return BRAND in Object(error);
}

export function misconfigured(message: string, options?: ErrorOptions): never {
  throw new ConfigurationError(message, options);
}
