import type { Admission } from "../access/attempt.js";
import type { Core } from "../context.js";
import { mintAs } from "../sessions/locks.js";
import { mintSession } from "../sessions/mint.js";
import { SECOND } from "../time.js";
import { readResource } from "./resource.js";
import { grantedScopes } from "./scopes.js";
import type { OAuthToken } from "./wire.js";

/** RFC 6749 §4.4. The access token is a session of the client's key, with no end user. */
export async function grantToken(
  core: Core,
  client: Admission,
  input: { scope?: string; resource?: string },
): Promise<OAuthToken> {
  const resource = readResource(input.resource);
  const minted = await mintAs(core, client, async (write): Promise<OAuthToken> => {
    const scopes = grantedScopes(write, input.scope);
    const { token, expires_at } = await mintSession(write, { scopes, resource });
    const expires_in = Math.floor((Date.parse(expires_at) - write.now) / SECOND);
    return { access_token: token, token_type: "Bearer", expires_in, scope: scopes.join(" ") };
  });
  if (!minted) throw new Error("A new session's rows clashed with stored ones.");
  return minted.result;
}
