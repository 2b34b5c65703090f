/** Who a client is. The secret lives in a closure, out of reach of `inspect` and `JSON.stringify`. */
export interface Credential {
  /** A key goes in `X-API-Key`, and anything else as a Bearer token. */
  isKey?: boolean;
  /** With `isPatient`, it waits for a renewal that is due however slow that is. */
  current(isPatient?: boolean): string | Promise<string>;
  /** What to send in place of a secret that got a 401. It may turn out to be the same one. */
  renew?(rejected: string): Promise<string>;
  /** Stays the same for as long as the server knows one secret and the next as one credential. */
  identity?(): unknown;
  /** Set for a login that refreshes itself. */
  jar?: CookieJar;
}

/** Empty in a page, where the browser holds the cookie. */
export interface CookieJar {
  refreshToken?: string;
  onRefreshToken?(refreshToken: string): unknown;
}
