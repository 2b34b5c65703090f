import type { ApiKeyUpdate } from "../../../src/generated/models.js";
import type { KeyRow } from "../../store/rows.js";
import { type CreditColumns, NO_CREDITS, withCredits } from "../credits/period.js";

export type KeyLimits = Partial<CreditColumns & Pick<KeyRow, "requests_per_minute" | "metadata">>;

/** The columns that the given fields set, on a new key or over those that a key had. */
export function readLimits(
  {
    credits,
    requests_per_minute,
    metadata,
  }: Pick<ApiKeyUpdate, "credits" | "requests_per_minute" | "metadata">,
  now: number,
  before = NO_CREDITS,
): KeyLimits {
  return {
    ...(credits !== undefined && withCredits(before, credits, now)),
    ...(requests_per_minute !== undefined && { requests_per_minute }),
    ...(metadata && { metadata: Object.keys(metadata).length > 0 ? { ...metadata } : null }),
  };
}
