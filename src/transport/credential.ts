/** Who a client is. The secret lives in a closure, out of reach of `inspect` and `JSON.stringify`. */
export interface Credential {
  /** A key goes in `X-API-Key`, and anything else as a Bearer token. */
  isKey?: boolean;
  /** The secret to send. With `waitForRenewal`, waits for a renewal that is due, however long it takes. */
  current(waitForRenewal?: boolean): string | Promise<string>;
  /** What to send in place of a secret that got a 401. It may turn out to be the same one. */
  renew?(rejected: string): Promise<string>;
  /** A value that stays the same across renewals as long as the server sees the secrets as one credential. */
  identity?(): unknown;
  /** Set for a login that refreshes itself. */
  jar?: CookieJar;
}

/** Holds the refresh token. Empty in a browser page, where the browser holds the cookie. */
export interface CookieJar {
  refreshToken?: string;
  onRefreshToken?(refreshToken: string): unknown;
}
