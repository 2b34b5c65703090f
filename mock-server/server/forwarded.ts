import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { misconfigured } from "../../src/errors/errors.js";

export type AddressReader = (incoming: IncomingMessage) => string;

/** Some proxies add the client's port, which would make every connection a new client. */
const WITH_PORT = /^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/;

/**
 * Each proxy appends its peer to `X-Forwarded-For`, so the client's address is counted from the right.
 * Anything further left came from the client, and is not trusted. If the entry is missing or is not an IP
 * address, the socket's peer is used.
 */
function behindProxies(count: number): AddressReader {
  return ({ headers, socket }) => {
    const entry = String(headers["x-forwarded-for"]).split(",").at(-count) ?? "";
    const address = entry.trim().replace(WITH_PORT, "$1$2");
    return isIP(address) ? address : (socket.remoteAddress ?? "");
  };
}

export function readTrustProxy(given: boolean | number = false): AddressReader {
  const count = typeof given === "boolean" ? Number(given) : given;
  if (!Number.isInteger(count) || count < 0)
    misconfigured("trustProxy must be the number of proxies in front, or true for one.");
  return count === 0 ? ({ socket }) => socket.remoteAddress ?? "" : behindProxies(count);
}
