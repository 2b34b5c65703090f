/** Who a client is. The secret lives in a closure, out of reach of `inspect` and `JSON.stringify`. */
export interface Credential {
  /** A key goes in `X-API-Key`, and anything else as a Bearer token. */
  isKey?: boolean;
  current(): string | Promise<string>;
  /** What to send in place of a secret that got a 401. It may turn out to be the same one. */
  renew?(rejected: string): Promise<string>;
  /** Set for a login that refreshes itself. The server knows all its tokens as one credential. */
  jar?: CookieJar;
}

/** Empty in a page, where the browser holds the cookie. */
export interface CookieJar {
  refreshToken?: string;
  onRefreshToken?(refreshToken: string): unknown;
}
