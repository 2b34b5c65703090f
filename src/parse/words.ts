import { normalize } from "./normalize.js";
import type { Problem } from "./problem.js";

/** A word as the API spells its own: in lower case, with underscores for hyphens and spaces. */
export function foldWord(text: string): string {
  return normalize(text)
    .toLowerCase()
    .replace(/[\s_-]+/g, "_");
}

/** The word that was meant: an exact match, or else the only one that differs just in case or hyphens. */
export function findWord<Word extends string>(typed: string, words: readonly Word[]): Word | undefined {
  if (words.includes(typed as Word)) return typed as Word;
  const folded = foldWord(typed);
  const alike = words.filter((word) => foldWord(word) === folded);
  return alike.length === 1 ? alike[0] : undefined;
}

/** PostgreSQL writes `t` and `f`. */
export function parseYesNo(text: string): boolean | Problem {
  const word = foldWord(text);
  if (/^(true|t|yes|y|on|1)$/.test(word)) return true;
  return /^(false|f|no|n|off|0)$/.test(word) ? false : { problem: "must be true or false" };
}

/** Whether a limit is lifted in so many words. A blank never is. YAML writes `.inf`. */
export function meansUnlimited(text: string): boolean {
  return /^(none|unlimited|no_limit|\+?(infinity|infinite|\.?inf|∞))$/.test(foldWord(text));
}

/** The same for an expiry or a lifetime. */
export function meansNever(text: string): boolean {
  return meansUnlimited(text) || /^(never|forever|no_expiry)$/.test(foldWord(text));
}

/** How often credits start afresh. Null is never. */
export function parseRefill(text: string): "day" | "month" | null | Problem {
  const word = foldWord(text).replace(/^(each|every|per)_/, "");
  if (/^(day|daily)$/.test(word)) return "day";
  if (/^month(ly)?$/.test(word)) return "month";
  return /^(never|none)$/.test(word) ? null : { problem: "must be one of day, month, never" };
}

/** The items of `a,b`, `a, b`, `a; b` or `a b`. */
export function splitList(text: string): string[] {
  return text.split(/[\s,;]+/).filter(Boolean);
}
