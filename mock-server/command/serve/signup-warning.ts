import { QUOTA_NAMES } from "../../core/quotas.js";
import type { Config } from "../config-file.js";
import type { Flags } from "../flags.js";
import { isLoopbackHost } from "./host.js";

/**
 * A warning, if strangers can sign up and then fill the database. A server on loopback counts as reachable
 * when it is behind a proxy.
 */
export function signupWarning(
  { openSignup = true, defaultTier = "free", quotas, publicUrl }: Config,
  { host, trustProxy }: Pick<Flags, "host" | "trustProxy">,
): string | undefined {
  const isPublished = publicUrl !== undefined && !isLoopbackHost(new URL(publicUrl).hostname);
  const isReachable = !isLoopbackHost(host) || trustProxy !== undefined || isPublished;
  const unlimited = QUOTA_NAMES.filter((name) => quotas?.[defaultTier]?.[name] === undefined);
  if (!openSignup || !isReachable || unlimited.length === 0) return undefined;
  return (
    `Signup is open to anyone who can reach this server, and the ${defaultTier} tier has no quota of ` +
    `${unlimited.join(", ")}. Set quotas in --config, or pass --no-signup.`
  );
}
