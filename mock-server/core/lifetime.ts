import type { CredentialStatus } from "../../src/generated/models.js";
import { refuseInput } from "./refusal.js";
import { parseTime } from "./time.js";

export function statusOf(
  row: { expires_at: number | null; revoked_at: number | null },
  now: number,
): CredentialStatus {
  if (row.revoked_at !== null) return "revoked";
  return row.expires_at !== null && now >= row.expires_at ? "expired" : "active";
}

/** Null is never. */
export function earlier(a: number | null, b: number | null): number | null {
  return a === null || (b !== null && b < a) ? b : a;
}

export function readTime(field: string, text: string): number {
  const time = parseTime(text);
  return typeof time === "number" ? time : refuseInput(field, time.problem);
}

export function readExpiry(text: string | null | undefined, now: number): number | null {
  if (text == null) return null;
  const time = readTime("expires_at", text);
  return time > now ? time : refuseInput("expires_at", "is in the past; give a future time");
}
