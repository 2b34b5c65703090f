import { misconfigured } from "../../src/errors/errors.js";
import { isPlaceholder, UNFILLED } from "../../src/parse/placeholder.js";
import { readSigningKey } from "../backend/options.js";

/** A variable that is set but empty counts as unset. */
function readKey(variable: string): string | undefined {
  const key = process.env[variable]?.trim();
  if (!key) return undefined;
  // Some env files keep quotes and some drop them, and replicas would disagree.
  if (/^(["']).*\1$/s.test(key)) misconfigured(`${variable} has quotes around it. Remove them.`);
  return readSigningKey(variable, key);
}

export function readSigningKeys(): { signingKey?: string; previousSigningKey?: string } {
  // A placeholder is a key that anyone can guess. The previous key may be one, so that a server can move off it.
  if (isPlaceholder(process.env.KEYWARD_SIGNING_KEY ?? "")) misconfigured(`KEYWARD_SIGNING_KEY ${UNFILLED}.`);
  return {
    signingKey: readKey("KEYWARD_SIGNING_KEY"),
    previousSigningKey: readKey("KEYWARD_PREVIOUS_SIGNING_KEY"),
  };
}
