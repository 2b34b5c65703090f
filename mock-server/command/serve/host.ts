import { BlockList, isIPv6 } from "node:net";
import { InvalidArgumentError } from "commander";
import { parseUrl } from "../../../src/config/base-url.js";
import { isLoopback } from "../../../src/config/loopback.js";

const LOOPBACK = new BlockList();
LOOPBACK.addAddress("::1", "ipv6");
// Also matches the IPv4-mapped form, ::ffff:127.0.0.1.
LOOPBACK.addSubnet("127.0.0.0", 8);

/** Reads a host for `listen`, removing the brackets of an IPv6 address that was copied from a URL. */
export function readHost(typed: string): string {
  const host = typed.trim().replace(/^\[(.*)\]$/, "$1");
  if (isIPv6(host) || /^[^\s:/@]+$/.test(host)) return host;
  throw new InvalidArgumentError("It must be an address alone, such as 127.0.0.1, with no scheme or port.");
}

export function isLoopbackHost(host: string): boolean {
  return isIPv6(host)
    ? LOOPBACK.check(host.replace(/%.*/, ""), "ipv6")
    : isLoopback(parseUrl(`http://${host}`)?.hostname ?? "");
}
