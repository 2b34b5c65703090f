import { isLoopback } from "../../src/config/loopback.js";
import type { IssuedLogin } from "../core/logins/logins.js";
import { SECOND } from "../core/time.js";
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

function setCookie({ request, headers }: Exchange, value: string, maxAge: number): void {
  const url = new URL(request.url);
  // The forwarded protocol needs no trust: all it can do is add Secure.
  const plain =
    url.protocol === "http:" &&
    isLoopback(url.hostname) &&
    !request.headers.get("x-forwarded-proto")?.includes("https");
  headers["set-cookie"] =
    `keyward_refresh=${value}; Max-Age=${maxAge}; HttpOnly; SameSite=Strict; Path=/v1/auth${plain ? "" : "; Secure"}`;
}
