// The values of the flags that limit a key or a session.
import { parseDuration } from "../parse/duration.js";
import { invalid } from "../terminal/flag-values.js";

/** Digits, perhaps in threes. A dot is left out: `1.000` is one to some people and a thousand to others. */
const WHOLE_NUMBER = /^(\d{1,15}|[1-9]\d{0,2}([,_'\s]\d{3}){1,4})$/;

const isNone = (text: string) => /^\s*(none|unlimited)\s*$/i.test(text);

export function readAmount(text: string): number {
  if (!WHOLE_NUMBER.test(text.trim())) invalid("must be a whole number, such as 500 or 10,000.");
  return Number(text.replace(/\D/g, ""));
}

/** `none` stays a word here, because commander turns a null into an empty string. */
export function readLimit(text: string): number | "none" {
  return isNone(text) ? "none" : readAmount(text);
}

export function readRefill(text: string): "day" | "month" | "never" {
  const typed = text.trim().toLowerCase();
  if (/^(day|daily)$/.test(typed)) return "day";
  if (/^month(ly)?$/.test(typed)) return "month";
  return /^(never|none)$/.test(typed) ? "never" : invalid("must be one of: day, month, never.");
}

export function readTtl(text: string): number {
  const milliseconds =
    parseDuration(text) ?? invalid("must be a duration with its unit, such as 30s or 10m.");
  const seconds = Math.round(milliseconds / 1000);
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
