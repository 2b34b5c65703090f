/** The most earlier days that a row keeps. */
export const HISTORY_DAYS = 30;

// Usage is a flat list, oldest first, in which each day is followed by its counts.

/** Adds counts to a day. If a replica with a faster clock has already started a later day, they go to that one. */
export function addToDay(days: readonly number[], day: number, counts: readonly number[]): number[] {
  const width = counts.length + 1;
  const newest = days.length - width;
  if (day > (days[newest] ?? -Infinity)) return [...days.slice(-width * HISTORY_DAYS), day, ...counts];
  return days.map((value, at) => value + (counts[at - newest - 1] ?? 0));
}

/** Takes credits, which are the last count of each day, back from the day that they were added to. */
export function returnToDay(days: readonly number[], width: number, day: number, credits: number): number[] {
  const changed = [...days];
  const start = days.findIndex((value, at) => at % width === 0 && value >= day);
  if (start >= 0) changed[start + width - 1] = Math.max(0, (days[start + width - 1] as number) - credits);
  return changed;
}
