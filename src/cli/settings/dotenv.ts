import { decodeText, whyNotText } from "../../parse/decode-text.js";
import { fail, reasonOf } from "../../terminal/failure.js";
import { readFileOrPipe } from "../../terminal/read-input.js";

/** One assignment, whose quoted value may span lines, or else one line of anything. */
const ENTRY =
  /[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)[^\S\n]*=[^\S\n]*(?:("(?:\\[\s\S]|[^"\\])*"|'[^']*'|`[^`]*`)[^\S\n]*;?[^\S\n]*(?:#[^\n]*)?|([^\n]*))(?:\n|$)|[^\n]*(?:\n|$)/g;

/**
 * The variables in a `.env` file. Only `names` are checked: the others are someone else's, and may be in any state.
 * Node 20's `util.parseEnv` loses a variable that follows a tab, two spaces after `export` or a stray line.
 */
export async function readDotenv(path: string, names: string[]): Promise<Map<string, string>> {
  const bytes = await readFileOrPipe(path).catch((error) =>
    fail("configuration", `Cannot read ${path}: ${reasonOf(error)}. Check --dotenv.`),
  );
  // A comment in a legacy code page does no harm. A value in one is caught below.
  const text =
    decodeText(bytes) ??
    decodeText(bytes.toString()) ??
    fail("configuration", `${path} ${whyNotText(bytes)}.`);

  const values = new Map<string, string>();
  const mentioned = new RegExp(`^\\s*(?:\\w+\\s+|\\$env:)?(${names.join("|")})\\b`);
  for (const { 0: entry, 1: name = "", 2: quoted, 3: bare = "", index } of text.matchAll(ENTRY)) {
    const refuse = (problem: string) =>
      fail("configuration", `${path}, line ${text.slice(0, index).split("\n").length}: ${problem}`);
    const value = (quoted?.slice(1, -1) ?? bare.replace(/(^|\s)#.*/, "")).trim();
    if (name) values.set(name, value);
    else {
      // A line such as `Keyward API key: …`, or a secret alone, is no assignment. It may still show what was meant.
      const [, label = "", rest = ""] = /^(?:([^#=:\n]{0,40})[=:])?([^#]*)/.exec(entry) ?? [];
      values.set(label.trim(), (values.get(label.trim()) ?? "") + rest);
    }
    if (!names.includes(name)) {
      const meant = mentioned.exec(entry)?.[1];
      if (meant && !/^\s*(export|unset)\s+\w+\s*$/.test(entry)) refuse(`write it as ${meant}=value.`);
      continue;
    }
    if (/^["'`‘“]|\n/.test(value)) refuse(`${name} needs a pair of straight quotes, or none.`);
    if (/\$[\w{(]/.test(value) && !quoted?.startsWith("'"))
      refuse(`${name} refers to a variable, which is not expanded. Write the value itself.`);
    if (value.includes("\ufffd")) refuse(`${name} is not Unicode text. Save the file as UTF-8.`);
  }
  // Otherwise the command would quietly run against the stored profile.
  if (!names.some((name) => values.get(name)))
    fail("configuration", `${path} sets none of ${names.join(", ")}. Check --dotenv.`);
  return values;
}
