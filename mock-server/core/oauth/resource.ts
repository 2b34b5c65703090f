import { parseUrl } from "../../../src/config/base-url.js";
import { OAuthRefused } from "./refusal.js";

const MAX_RESOURCE_LENGTH = 2000;

/** RFC 8707 §2. Spelt as the URL parser spells it, which is how requirements are compared with it. */
export function readResource(given: string | undefined): string | undefined {
  if (given === undefined) return undefined;
  const url = /[#\s\p{C}]/u.test(given) ? undefined : parseUrl(given);
  if (url && !url.username && !url.password && url.href.length <= MAX_RESOURCE_LENGTH) return url.href;
  throw new OAuthRefused(
    "invalid_target",
    `resource must be an absolute URI of at most ${MAX_RESOURCE_LENGTH} characters, with no fragment, user or password.`,
  );
}
