import { redact } from "../../../src/errors/redact.js";
import { printable } from "../../../src/terminal/text.js";
import type { DrillFlags } from "./options.js";

function quote(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return process.platform === "win32"
    ? `"${word.replaceAll('"', '\\"')}"`
    : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that runs one case of this drill. */
export function replayLine(words: readonly string[], flags: DrillFlags, replay: string): string {
  const { seed, config, key, timeout, harmless = [] } = flags;
  const kept = [
    ...Object.entries({ seed, config, key, timeout }).flatMap(([name, value]) =>
      value ? [`--${name}`, value] : [],
    ),
    ...harmless.flatMap((operation) => ["--harmless", operation]),
  ];
  // Under npm, `keyward-server` is on the PATH only while npm runs, so the replay needs npx.
  const launcher = process.env.npm_command ? ["npx"] : [];
  const start = [...launcher, "keyward-server", "drill", ...kept, "--only", replay, "--"]
    .map(quote)
    .join(" ");
  const program = words.map(quote).join(" ");
  // A long or multi-line script would break when pasted, and a secret must not be printed.
  const isShown = program.length <= 300 && printable(redact(program)) === program;
  return `${printable(start)} ${isShown ? program : "<your command>"}`;
}
