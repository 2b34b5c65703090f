import { isIP } from "node:net";
import type { AddressReader } from "../listener.js";

/** Some proxies add the client's port, which would make every connection a new client. */
const WITH_PORT = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/;

/**
 * Each proxy appends its peer to `X-Forwarded-For`, so the client is counted from the right: what is
 * further left is the client's own claim. A request that did not pass every proxy is known by its peer.
 */
export function behindProxies(count: number): AddressReader {
  return ({ headers, socket }) => {
    const entry = String(headers["x-forwarded-for"]).split(",").at(-count) ?? "";
    const address = entry.trim().replace(WITH_PORT, "$1$2");
    return isIP(address) ? address : (socket.remoteAddress ?? "");
  };
}
