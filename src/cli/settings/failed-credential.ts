import leven from "leven";
import { redact } from "../../errors/redact.js";

const IDENTITY_VARIABLES = ["KEYWARD_API_KEY", "KEYWARD_TOKEN", "KEYWARD_PROFILE"];
/** Ids, and the server's own secrets, which often share a file or an environment with the CLI's. */
const UNRELATED = /_ID$|^KEYWARD_((PREVIOUS_)?SIGNING_KEY|CONTROL_TOKEN)$/;
const CREDENTIAL_NAME = /^KEYWARD(API|ACCESS|AUTH|SECRET)?(KEY|TOKEN|SECRET)(FILE)?$/;
/** These two count only in a file. In the environment, a script often keeps a key that it has just created. */
const CREDENTIAL_NAME_IN_FILE = /KEYWARD.*(KEY|TOKEN|SECRET)|^(API)?(KEY|TOKEN)$/;
const ISSUED_SECRET = /_[\da-f]{32}/;

const letters = (name: string) => name.toUpperCase().replace(/[^A-Z]/g, "");

/** The variable that was probably meant by `keyward_api_key`, `KEYWRD_PROFILE`, `KEYWARD_KEY` and the like. */
function findIntended(name: string, value: string, isInFile: boolean): string | undefined {
  if (UNRELATED.test(name)) return undefined;
  const typed = letters(name);
  const near = IDENTITY_VARIABLES.find((right) => leven(typed, letters(right), { maxDistance: 3 }) <= 2);
  const isCredential =
    CREDENTIAL_NAME.test(typed) ||
    (isInFile && (CREDENTIAL_NAME_IN_FILE.test(typed) || ISSUED_SECRET.test(value)));
  return near ?? (isCredential ? (typed.includes("TOKEN") ? "KEYWARD_TOKEN" : "KEYWARD_API_KEY") : undefined);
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
    if (IDENTITY_VARIABLES.includes(name)) {
      if (!value.trim()) return `${name}${place} is empty. Give it a value, or remove it`;
    } else {
      const intended = findIntended(name, value, file !== undefined);
      if (intended)
        return `${redact(name) || "A secret with no name"}${place} is not read. Name it ${intended}`;
    }
  }
  return undefined;
}
