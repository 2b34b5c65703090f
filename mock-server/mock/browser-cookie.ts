import type { Exchange } from "../http/exchange.js";

/** Stands in for the cookie store of a browser, which drops `Set-Cookie` from a response made in the page. */
export class BrowserCookie {
  #cookie: string | null = null;

  static ifNeeded(): BrowserCookie | undefined {
    // Outside a browser there is no `location`. Returning here avoids loading `Response`, which is slow.
    if (typeof location !== "object") return undefined;
    return new Response(null, { headers: { "set-cookie": "a=b" } }).headers.has("set-cookie")
      ? undefined
      : new BrowserCookie();
  }

  attach(exchange: Exchange): void {
    if (exchange.request.credentials !== "omit") exchange.cookies = this.#cookie;
  }

  save({ request, headers }: Exchange): void {
    if (request.credentials !== "omit") this.#cookie = headers["set-cookie"]?.split(";")[0] ?? this.#cookie;
  }

  clear(): void {
    this.#cookie = null;
  }
}
