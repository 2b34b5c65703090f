import { misconfigured } from "../../src/errors/errors.js";
import { isUnfilledSecret, UNFILLED } from "../../src/parse/placeholder.js";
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
  // The previous key may be a placeholder, so that a server that was started with one can move off it.
  if (isUnfilledSecret(process.env.KEYWARD_SIGNING_KEY ?? ""))
    misconfigured(`KEYWARD_SIGNING_KEY ${UNFILLED}.`);
  return {
    signingKey: readKey("KEYWARD_SIGNING_KEY"),
    previousSigningKey: readKey("KEYWARD_PREVIOUS_SIGNING_KEY"),
  };
}
