import { isLoopback } from "../../src/config/loopback.js";
import type { IssuedLogin } from "../core/logins/logins.js";
import { type Refusal, refusal } from "../core/refusal.js";
import { SECOND } from "../core/time.js";
import { publicPathOf } from "./address.js";
import type { Presented } from "./credentials.js";
import type { Exchange } from "./exchange.js";

const REFRESH_COOKIE = /(?:^|;)\s*keyward_refresh=([^;\s]+)/;

export function readRefreshCookie({ cookies }: Exchange): Presented | undefined {
  const secret = REFRESH_COOKIE.exec(cookies ?? "")?.[1];
  return secret ? { secret, channel: "cookie" } : undefined;
}

export function setRefreshCookie(exchange: Exchange, { login, secret }: IssuedLogin): void {
  setCookie(exchange, secret, Math.ceil((login.expires_at - exchange.core.now()) / SECOND));
}

export function clearRefreshCookie(exchange: Exchange): void {
  setCookie(exchange, "", 0);
}

/** A parameter in a host's mount path is the caller's text, and must not end the attribute. */
function cookiePath({ address }: Exchange): string {
  return `${publicPathOf(address).replaceAll(";", "%3B")}/v1/auth`;
}

function setCookie(exchange: Exchange, value: string, maxAge: number): void {
  const { request, address, headers } = exchange;
  const url = new URL(address.origin ?? request.url);
  // The forwarded protocol needs no trust: all it can do is add Secure.
  const plain =
    url.protocol === "http:" &&
    isLoopback(url.hostname) &&
    !request.headers.get("x-forwarded-proto")?.includes("https");
  headers["set-cookie"] =
    `keyward_refresh=${value}; Max-Age=${maxAge}; HttpOnly; SameSite=Strict; Path=${cookiePath(exchange)}${plain ? "" : "; Secure"}`;
}

/** A browser withholds the cookie silently, so the answer gives the likely cause. */
export function missingCookie(exchange: Exchange): Refusal {
  const message =
    exchange.request.headers.get("sec-fetch-site") === "cross-site"
      ? "The refresh cookie is SameSite=Strict, and this page is on another site, so the browser never sends it. Serve the page and Keyward from the same site, such as app.example.com and auth.example.com."
      : `There is no refresh cookie, or this page's origin may not use it. Sign in. The cookie is for ${cookiePath(exchange)}: if that is not this route's path, set the server's basePath or publicUrl.`;
  return refusal("missing_credential", message);
}
