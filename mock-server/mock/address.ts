import { readBaseUrl } from "../../src/config/base-url.js";
import { misconfigured } from "../../src/errors/errors.js";
import { type Address, readAddress } from "../http/address.js";
import type { MockOptions } from "./mock.js";

/** A mock's address. `mockUrl` becomes its `baseUrl`, and ends in the base path from either option. */
export function readMockAddress(options: MockOptions): Address & { mockUrl: string } {
  const { baseUrl = "http://localhost:8080" } = options;
  const url = readBaseUrl(baseUrl, true);
  const { origin } = new URL(url);
  const ownPath = url.slice(origin.length);
  const address = readAddress(options);
  if (ownPath && options.basePath !== undefined && address.basePath !== ownPath)
    misconfigured("baseUrl has one path and basePath another. Give only one of them.");
  const basePath = ownPath || address.basePath;
  return { ...address, basePath, mockUrl: origin + basePath };
}

/**
 * Matches a mock's URLs: those under its `baseUrl`, and its OAuth metadata, which RFC 8414 puts at the root.
 */
export function urlsOf(baseUrl: string): RegExp {
  const { origin } = new URL(baseUrl);
  const metadata = `${origin}/.well-known/oauth-authorization-server${baseUrl.slice(origin.length)}`;
  const quote = (text: string) => text.replace(/[^\w/:]/g, "\\$&");
  return new RegExp(`^(?:${quote(baseUrl)}(?:/|$)|${quote(metadata)}$)`);
}
