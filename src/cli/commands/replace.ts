// What becomes of a stored credential when another takes its place.
import { AuthenticationError } from "../../index.js";
import type { Cli } from "../cli.js";
import type { Profiles, StoredCredential } from "../settings/credentials-file.js";

/** Ends a login on the server, unless it has ended already. */
export async function endLogin(cli: Cli, token: string): Promise<void> {
  try {
    await (await cli.clientAs({ token })).auth.logout();
  } catch (error) {
    if (!(error instanceof AuthenticationError) || error.code === "unexpected_response") throw error;
  }
}

/** Moves a credential to a profile of its own, since this may be the only copy. Returns that profile's name. */
export function moveToOwnProfile(profiles: Profiles, url: string, credential: StoredCredential): string {
  const stem =
    credential.identity
      .replace(/[^\p{L}\p{N}_.@-]/gu, "")
      .replace(/^[_.@-]+/, "")
      .slice(0, 56) || "kept";
  for (let copy = 1; ; copy++) {
    const name = copy === 1 ? stem : `${stem}-${copy}`;
    const there = profiles.get(name);
    const held = there?.credentials[url];
    if (held && held.secret !== credential.secret) continue;
    profiles.set(name, { url, ...there, credentials: { ...there?.credentials, [url]: credential } });
    return name;
  }
}
