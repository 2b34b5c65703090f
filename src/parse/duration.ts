const UNITS: [names: RegExp, milliseconds: number][] = [
  [/^(ms|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
  [/^(w|weeks?)$/, 604_800_000],
];
const PART = /(\d+(?:\.\d+)?)\s*([a-z]+)\s*/gi;

/** Milliseconds from `15m`, `1h30m` or `90 days`. Undefined for anything else, a bare number included. */
export function parseDuration(text: string): number | undefined {
  const trimmed = text.trim();
  if (!trimmed || trimmed.length > 100 || trimmed.replace(PART, "")) return undefined;
  let total = 0;
  for (const [, amount, unit = ""] of trimmed.matchAll(PART)) {
    // To many people a capital M means months.
    const size = unit === "M" ? undefined : UNITS.find(([names]) => names.test(unit.toLowerCase()))?.[1];
    if (!size) return undefined;
    total += Number(amount) * size;
  }
  return Math.round(total);
}
