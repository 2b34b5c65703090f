import { parseUrl } from "../../src/config/base-url.js";
import { isLoopback } from "../../src/config/loopback.js";
import { misconfigured } from "../../src/errors/errors.js";

/** Where a backend is mounted, and the address that its callers see. */
export interface AddressOptions {
  /** The path that the routes are under, such as `/auth`. Default: the path of `publicUrl`, or none. */
  basePath?: string;
  /**
   * What callers give as their `baseUrl`, such as `https://example.com/auth`. If it has no path, `basePath` is
   * added. It is the OAuth issuer. Default: for a request to a loopback address, that address.
   */
  publicUrl?: string | URL;
}

/** No path here ends in a slash. */
export interface Address {
  basePath: string;
  /** The origin of `publicUrl`. */
  origin?: string;
  /** The path of `publicUrl`, if it has one. A proxy may put `basePath` in its place. */
  publicPath?: string;
  /** A mock's `baseUrl`, used when nothing else gives a public URL. */
  mockUrl?: string;
}

/** Where a request's path falls within the backend's routes. */
export interface RouteLocation {
  /** The backend's address, as this request reached it. */
  address: Address;
  /** The path as the spec has it. */
  path: string;
  /** False if the request's path lacked the base path. */
  isInside: boolean;
}

const OAUTH_METADATA = "/.well-known/oauth-authorization-server";
/** A query, a fragment, a router's pattern, a dot segment, or what would end a cookie's path. */
const NOT_PLAIN = /[?#*{};\\\s\p{C}]|\/[:/]|:\/|\/(?:\.|%2e){1,2}(?:\/|$)/iu;

export function readAddress({ basePath, publicUrl }: AddressOptions): Address {
  const url = publicUrl === undefined ? undefined : readPublicUrl(publicUrl);
  const publicPath = url?.pathname.replace(/\/*(\/v1\/*)?$/, "") || undefined;
  return {
    basePath: basePath === undefined ? (publicPath ?? "") : readBasePath(basePath),
    origin: url?.origin,
    publicPath,
  };
}

export function readBasePath(given: string): string {
  const path = typeof given === "string" ? given.trim().replace(/^\/?/, "/").replace(/\/+$/, "") : undefined;
  if (path === undefined || NOT_PLAIN.test(path))
    misconfigured("basePath must be a plain path such as /auth, with no host, query or pattern.");
  // Encoded as it will be in a request.
  return path && new URL(path, "http://localhost").pathname;
}

function readPublicUrl(given: string | URL): URL {
  const url = parseUrl(String(given).trim());
  if (!url || !/^https?:$/.test(url.protocol))
    misconfigured("publicUrl must be a URL such as https://auth.example.com.");
  if (url.username || url.password || url.search || url.hash)
    misconfigured("publicUrl must have no user, password, query or fragment.");
  return url;
}

export function publicPathOf({ publicPath, basePath }: Address): string {
  return publicPath ?? basePath;
}

/** What callers give as `baseUrl`. A caller chooses the `Host` header, so it counts only on loopback. */
export function publicUrlAt(address: Address, requestUrl?: string): string | undefined {
  if (address.origin) return address.origin + publicPathOf(address);
  const url = requestUrl === undefined ? undefined : parseUrl(requestUrl);
  return url && isLoopback(url.hostname) ? url.origin + publicPathOf(address) : address.mockUrl;
}

export function publicUrlOf(exchange: { address: Address; request: Request }): string | undefined {
  return publicUrlAt(exchange.address, exchange.request.url);
}

/** `mountPath` is the path under which the host's framework was told to put the backend. */
export function locate(address: Address, path: string, mountPath = ""): RouteLocation {
  // RFC 8414 puts the issuer's path after the well-known one.
  if (path.startsWith(OAUTH_METADATA) && path === OAUTH_METADATA + publicPathOf(address))
    return { address, path: OAUTH_METADATA, isInside: true };

  const own = address.basePath;
  const bases = mountPath ? [mountPath + own, own, mountPath] : [own];
  const basePath = bases.find((base) => path.startsWith(`${base}/`));
  if (basePath === own) return { address, path: path.slice(own.length), isInside: true };
  if (basePath)
    return { address: { ...address, basePath }, path: path.slice(basePath.length), isInside: true };
  // A proxy or a router has taken the base path off. Only a mock, on a port of its own, is really at the root.
  return { address: address.mockUrl ? { ...address, basePath: "" } : address, path, isInside: false };
}
