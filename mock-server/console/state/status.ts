import type { CredentialStatus } from "../../../src/index.js";

/** Whether it works, or will again once it is resumed. */
export function isLive({ status }: { status: CredentialStatus }): boolean {
  return status === "active" || status === "suspended";
}
