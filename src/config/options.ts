import type { ClientEvent } from "./events.js";

/**
 * A key or token, or a function that fetches it. The function's result is cached, concurrent requests
 * share one call, and it is asked again once after a 401.
 */
export type SecretSource = string | (() => string | Promise<string>);

/** A key, a token or neither, but never both. */
export type Credentials =
  | {
      /** A standard, service or personal key. Default: `KEYWARD_API_KEY`. */
      apiKey?: SecretSource;
      /** Not with `apiKey`. */
      token?: undefined;
    }
  | {
      /** A login, access, session or robot token. Default: `KEYWARD_TOKEN`. */
      token?: SecretSource;
      /** Not with `token`. */
      apiKey?: undefined;
    };

/** A source of time. */
export interface Clock {
  /** Milliseconds since the epoch. */
  now(): number;
  /** Waits between attempts. Default: a real timer. */
  sleep?(milliseconds: number): Promise<void>;
}

/** Every client option except the credential. */
export interface ClientSettings {
  /** The server, with or without `/v1`. Default: `KEYWARD_API_URL`. */
  baseUrl?: string | URL;
  /** Further origins that may get the credential, such as `https://tools.example.com`. Each is matched exactly. Default: none. */
  origins?: readonly (string | URL)[];
  /** Sends one request. Default: the global `fetch`, looked up at each request. */
  fetch?(url: string, init: RequestInit): Promise<Response>;
  /**
   * Milliseconds for each attempt, up to its last byte, or `Infinity`. Default 30,000. If it is not set, a
   * stream may run longer, as long as it is never idle for 30 seconds.
   */
  timeout?: number;
  /** How many times to retry a transient failure. Default 2. */
  retries?: number;
  /**
   * The longest `Retry-After` to wait for, in milliseconds. A longer one fails without a retry. Default
   * 60,000.
   */
  maxRetryWait?: number;
  /** The time for renewals and waits. Default: the system's. */
  clock?: Clock;
  /** Called for each request, response, retry and renewal. What it throws is ignored. */
  onEvent?(event: ClientEvent): void;
  /**
   * Allows plain HTTP to hosts other than loopback, where the credential can be read in transit. Default
   * false.
   */
  allowInsecureHttp?: boolean;
  /** Allows a key in a browser page, where every visitor can read it. Default false. */
  dangerouslyAllowBrowser?: boolean;
}

/** The options of `createClient`. */
export type ClientOptions = ClientSettings & Credentials;

/** The last argument of every method. */
export interface RequestOptions {
  /** Ends the request, or a wait between attempts, with the signal's reason. */
  signal?: AbortSignal | null;
  /** Milliseconds for each attempt. Default: the client's. */
  timeout?: number;
  /** How many times to retry. Default: the client's. */
  retries?: number;
  /** Makes a POST take effect once, even across restarts. Default: random for Keyward's own routes, none for the host's. */
  idempotencyKey?: string;
}
