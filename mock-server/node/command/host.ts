import { parseUrl } from "../../../src/config/base-url.js";
import { isLoopback } from "../../../src/config/loopback.js";

/** Takes `--host` as it was typed, in which an IPv6 address has no brackets. */
export function isLoopbackHost(host: string): boolean {
  return isLoopback(parseUrl(`http://${host.includes(":") ? `[${host}]` : host}`)?.hostname ?? "");
}
