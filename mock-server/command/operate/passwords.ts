import { misconfigured } from "../../../src/errors/errors.js";
import { hasBracedPlaceholder, UNFILLED } from "../../../src/parse/placeholder.js";
import { askMasked } from "../../../src/terminal/prompts.js";
import { readStdinLine } from "../../../src/terminal/read-input.js";
import { type OperatorSettings, operate } from "./operate.js";

/** Reads it from a prompt or a pipe. An argument would show in the shell's history and the list of processes. */
export async function readNewPassword(prompt: string): Promise<string> {
  if (!process.stdin.isTTY) {
    const piped = await readStdinLine("password");
    return hasBracedPlaceholder(piped) ? misconfigured(`The password ${UNFILLED}.`) : piped;
  }
  const ask = (message: string) => askMasked(message, "There is nobody to ask. Pipe in the password.");
  const password = await ask(prompt);
  if (password !== (await ask("The same again"))) misconfigured("The passwords differ. Nothing was changed.");
  return password;
}

export function setPassword(settings: OperatorSettings, email: string): Promise<void> {
  return operate(settings, async ({ admin, report }) => {
    await admin.setPassword(email, await readNewPassword("New password"));
    report(`The password of ${email} is set, and their logins have ended.`, { email });
  });
}
