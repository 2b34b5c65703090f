import { omit, redact } from "../../../src/errors/redact.js";
import { decodeText } from "../../../src/parse/decode-text.js";
import { fail, reasonOf } from "../../../src/terminal/failure.js";
import { complain } from "../../../src/terminal/messages.js";
import { askMasked } from "../../../src/terminal/prompts.js";
import { readBounded } from "../../../src/terminal/read-input.js";
import type { Admin } from "../../backend/admin-types.js";
import { MAX_SECRET_LENGTH } from "../../core/secrets.js";
import { readSigningKeys } from "../signing-keys.js";
import { type OperatorContext, type OperatorSettings, operate } from "./operate.js";

async function readLines(): Promise<string[]> {
  if (process.stdin.isTTY) return [await askMasked("The leaked secret", "Pipe in the secret.")];
  const refuse = (reason: string) =>
    fail("usage", `Cannot read secrets from standard input: ${reason}. Pipe them in, one to a line.`);
  const bytes = await readBounded(process.stdin).catch((error) => refuse(reasonOf(error)));
  const text = decodeText(bytes) ?? refuse("it is not UTF-8 text");
  return text.trim() ? text.split("\n") : refuse("it is empty");
}

/** A leak is pasted as it was found: perhaps in quotes, in a header, in JSON, a URL or a sentence, or after `NAME=`. */
function candidates(line: string): string[] {
  const words = line.match(/[^\s"'`“”‘’,;]+/g) ?? [];
  const values = words.map((word) => word.replace(/^[\w-]+[=:]/, ""));
  const runs = [...(line.match(/[\w-]{16,}/g) ?? []), ...(line.match(/eyJ[\w-]+\.[\w-]+\.[\w-]+/g) ?? [])];
  return [...new Set([line.trim(), ...words, ...values, ...runs])].filter(
    (secret) => secret && secret.length <= MAX_SECRET_LENGTH,
  );
}

/** `isDone` if the line held a known secret, and nothing else that looks like one. */
async function revokeIn(admin: Admin, line: string): Promise<{ revoked: string[]; isDone: boolean }> {
  const ids = new Map<string, string>();
  for (const secret of candidates(line)) {
    const id = await admin.revokeBySecret(secret);
    if (id !== null) ids.set(secret, id);
  }
  const rest = omit(line, ids.keys());
  return { revoked: [...new Set(ids.values())], isDone: ids.size > 0 && redact(rest) === rest };
}

/** Goes on past a secret that it does not know, and ends with 1 if there was one. */
export function revokeSecrets(settings: OperatorSettings): Promise<void> {
  const keys = readSigningKeys();
  const { json } = settings.flags;
  async function act({ admin, output }: OperatorContext): Promise<void> {
    const results: { line: number; revoked: string[] }[] = [];
    for (const [at, line] of (await readLines()).entries()) {
      if (!line.trim()) continue;
      const { revoked, isDone } = await revokeIn(admin, line);
      results.push({ line: at + 1, revoked });
      if (!json) for (const id of revoked) console.log(`${id} is revoked.`);
      if (isDone) continue;
      const needsKey = line.includes("eyJ") && !keys.signingKey;
      const advice = needsKey ? "An access token needs KEYWARD_SIGNING_KEY." : "Check that it is whole.";
      complain(
        `${revoked.length > 0 ? "Another" : "The"} secret on line ${at + 1} is not known here. ${advice}`,
      );
      process.exitCode = 1;
    }
    if (json) output.details(results, []);
  }
  return operate(settings, act, keys);
}
