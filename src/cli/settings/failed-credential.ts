import leven from "leven";
import { redact } from "../../errors/redact.js";

const CREDENTIALS = ["KEYWARD_API_KEY", "KEYWARD_TOKEN"];
const CHOOSE_WHO = [...CREDENTIALS, "KEYWARD_PROFILE"];
/** The server's own secrets, which often share a file or an environment with the CLI's. */
const SERVERS = /^KEYWARD_((PREVIOUS_)?SIGNING_KEY|CONTROL_TOKEN)$/;

const ISSUED_SECRET = /^(ipto|sk_live|tp|st|ptk_live|sess)_[\da-f_]{32,}$/;

const letters = (name: string) => name.toUpperCase().replace(/[^A-Z]/g, "");

/** `keyward_api_key`, `KEYWRD_API_KEY`, `KEYWARD_KEY` and the like. */
function resemblesCredential(name: string): boolean {
  if (CHOOSE_WHO.includes(name) || SERVERS.test(name)) return false;
  return (
    /^KEYWARD(API|ACCESS|AUTH|SECRET)?(KEY|TOKEN|SECRET)(FILE)?$/.test(letters(name)) ||
    CREDENTIALS.some((right) => leven(letters(name), letters(right), { maxDistance: 3 }) <= 2)
  );
}

/**
 * Looks for a sign that these variables were meant to say who runs the command, and failed to. The stored login
 * may have far more access, so it must not stand in. `file` is the `.env` file that they come from, if any.
 */
export function findFailedCredential(
  variables: Iterable<[string, string | undefined]>,
  file?: string,
): string | undefined {
  const place = file ? ` in ${file}` : "";
  for (const [name, value = ""] of variables) {
    if (CHOOSE_WHO.includes(name) && !value.trim())
      return `${name}${place} is empty. Give it a value, or remove it`;
    // Only in a file: a script often keeps a key that it has just created in a variable of its own.
    if (resemblesCredential(name) || (file && ISSUED_SECRET.test(value)))
      return `${redact(name)}${place} is not read. Name it ${/TOKEN/i.test(name) ? "KEYWARD_TOKEN" : "KEYWARD_API_KEY"}`;
  }
  return undefined;
}
