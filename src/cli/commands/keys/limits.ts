import type { Command } from "commander";
import type { ApiKeyUpdate, Credits, CreditsInput } from "../../../index.js";
import { fail } from "../../../terminal/failure.js";
import { addToMetadata, readLimit, readRefill } from "../../limit-flags.js";

export interface LimitFlags {
  credits?: number | "none";
  refill?: "day" | "month" | "never";
  requestsPerMinute?: number | "none";
  metadata?: Record<string, string>;
}

export function addLimitOptions(command: Command): Command {
  return command
    .option("--credits <count>", "what it and its sessions may spend, or none for no limit", readLimit)
    .option("--refill <period>", "when credits start afresh: day, month (UTC) or never", readRefill)
    .option("--requests-per-minute <count>", "a rate limit below the tier's, or none", readLimit)
    .option("--metadata <name=value>", "a fact of your own; repeat for more, or none", addToMetadata);
}

/** The API keeps a refill that is left out, but always needs a limit, so that is carried over from `current`. */
async function creditsOf(
  { credits, refill }: LimitFlags,
  current?: () => Promise<Credits | null>,
): Promise<CreditsInput | undefined> {
  if (credits === undefined && refill === undefined) return undefined;
  if (credits === "none" && (refill ?? "never") === "never") return null;
  const limit = credits ?? (await current?.())?.limit;
  if (typeof limit !== "number") fail("usage", "--refill needs a limit. Pass --credits with a number.");
  return { limit, refill: refill === "never" ? null : refill };
}

export async function limitsOf(
  flags: LimitFlags,
  current?: () => Promise<Credits | null>,
): Promise<ApiKeyUpdate> {
  const { requestsPerMinute, metadata } = flags;
  return {
    credits: await creditsOf(flags, current),
    requests_per_minute: requestsPerMinute === "none" ? null : requestsPerMinute,
    metadata,
  };
}
