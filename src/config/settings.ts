import { misconfigured } from "../errors/errors.js";
import { readBaseUrl, readOrigins } from "./base-url.js";
import type { ClientOptions, ClientSettings, Clock, RequestOptions } from "./options.js";

const NAMES =
  "baseUrl origins apiKey token fetch timeout retries maxRetryWait clock onEvent allowInsecureHttp dangerouslyAllowBrowser".split(
    " ",
  );
const CALL_NAMES = ["signal", "timeout", "retries", "idempotencyKey"];

/** A client's options, checked and with their defaults. No credential is among them. */
export interface Settings extends ClientSettings {
  baseUrl: string;
  /** Every origin that may get the credential, `baseUrl`'s first. */
  origins: string[];
  timeout: number;
  /** Nobody set `timeout`, so a stream may last as long as it keeps moving. */
  limitsSilence: boolean;
  retries: number;
  maxRetryWait: number;
  clock: Clock;
}

export function inBrowserPage(): boolean {
  return typeof window === "object" && typeof document === "object";
}

/** A misspelt `apiKey` would act as whoever is in the environment, and a misspelt `idempotencyKey` would create twice. */
export function checkOptions(options: RequestOptions, names = CALL_NAMES): void {
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) misconfigured(`There is no option "${unknown}". The options are ${names.join(", ")}.`);
  const { signal, timeout = 1, retries = 0 } = options;
  if (signal && !signal.addEventListener) misconfigured("signal must be an AbortSignal.");
  if (typeof timeout !== "number" || !(timeout > 0))
    misconfigured("timeout must be milliseconds above 0, or Infinity.");
  if (!Number.isInteger(retries) || retries < 0) misconfigured("retries must be a whole number, 0 or more.");
}

export function readSettings(options: ClientOptions): Settings {
  const {
    apiKey: _key,
    token: _token,
    timeout = 30_000,
    retries = 2,
    maxRetryWait = 60_000,
    clock,
    ...rest
  } = options;
  checkOptions(options, NAMES);
  if (typeof maxRetryWait !== "number" || !(maxRetryWait >= 0))
    misconfigured("maxRetryWait must be milliseconds, 0 or more.");
  if (clock && typeof clock.now !== "function") misconfigured("clock must have a now() method.");
  const baseUrl = readBaseUrl(options.baseUrl, options.allowInsecureHttp);
  const origins = [new URL(baseUrl).origin, ...readOrigins(options.origins, options.allowInsecureHttp)];
  const limitsSilence = options.timeout === undefined;
  // `Date` is looked up each time, because fake timers replace it.
  return {
    ...rest,
    baseUrl,
    origins,
    timeout,
    limitsSilence,
    retries,
    maxRetryWait,
    clock: clock ?? { now: () => Date.now() },
  };
}
