// The values of the flags that limit a key or a session.
import { parseDuration } from "../parse/duration.js";
import { parseLimit } from "../parse/numbers.js";
import { parseRefill } from "../parse/words.js";
import { invalid, orInvalid } from "../terminal/flag-values.js";

/** `none` stays a word here, because commander turns a null into an empty string. */
export function readLimit(text: string): number | "none" {
  return orInvalid(parseLimit(text)) ?? "none";
}

export function readRefill(text: string): "day" | "month" | "never" {
  return orInvalid(parseRefill(text)) ?? "never";
}

export function readTtl(text: string): number {
  const seconds = Math.round(orInvalid(parseDuration(text)) / 1000);
  return seconds >= 10 && seconds <= 3600 ? seconds : invalid("must be from 10s to 1h.");
}

/** Gathers a repeated `name=value`. The value is taken whole, commas and spaces included. */
export function addToMetadata(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  if (/^\s*none\s*$/i.test(text)) return earlier;
  const [, name = "", value = ""] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (!name.trim()) invalid("must be name=value, or none.");
  if (Object.hasOwn(earlier, name.trim())) invalid("was given one name twice.");
  return { ...earlier, [name.trim()]: value.trim() };
}
