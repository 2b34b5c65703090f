import { inputRefusal, type Refusal } from "../refusal.js";

/** Far enough below 2^53 that sums of credits stay exact. */
export const MAX_CREDITS = 1_000_000_000_000;

export function isCost(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_CREDITS;
}

export function badCost(): Refusal {
  return inputRefusal([{ field: "cost", message: `must be a whole number from 0 to ${MAX_CREDITS}` }]);
}
