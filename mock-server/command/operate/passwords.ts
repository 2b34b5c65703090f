import { misconfigured } from "../../../src/errors/errors.js";
import { askMasked } from "../../../src/terminal/prompts.js";
import { readStdinLine } from "../../../src/terminal/read-input.js";
import { type OperatorSettings, operate } from "./operate.js";

/** Never an argument, which the shell's history and other users of the machine would see. */
export async function readNewPassword(prompt: string): Promise<string> {
  if (!process.stdin.isTTY) return readStdinLine("password");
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
