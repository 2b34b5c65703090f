import type { CredentialStatus } from "../../src/generated/models.js";
import { parseTime } from "../../src/parse/rfc3339.js";
import type { KeyRow } from "../store/rows.js";
import { refuseInput } from "./refusal.js";

export function statusOf(
  row: { expires_at: number | null; revoked_at: number | null; suspended_at?: number | null },
  now: number,
): CredentialStatus {
  if (row.revoked_at !== null) return "revoked";
  if (row.expires_at !== null && now >= row.expires_at) return "expired";
  return row.suspended_at == null ? "active" : "suspended";
}

/** When one of a key's secrets expires. Only the last one replaced has a grace period; older ones have expired. */
export function secretExpiry(key: KeyRow, generation: number): number | null {
  if (generation === key.generation) return key.expires_at;
  return earlier(
    key.expires_at,
    generation === key.generation - 1 ? (key.grace_ends_at ?? -Infinity) : -Infinity,
  );
}

/** The earlier of two expiry times, where null means never. */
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
