import type { Principal } from "../../../src/generated/models.js";
import type { Refusal } from "../../core/refusal.js";
import { authorize } from "../../http/authorize/authorize.js";
import type { Requirement } from "../../http/authorize/requirement.js";
import { reportHostError, type Verifier } from "../../http/authorize/verifier.js";
import { type Presented, readCredential } from "../../http/credentials.js";
import type { Reply, Trace } from "../../http/exchange.js";
import { errorReply, wrongMethod } from "../../http/reply.js";
import { withBody } from "../mount/rebuild-request.js";
import { authInfoOf, type McpContext } from "./context.js";
import { type Messages, readMessages } from "./messages.js";
import type { McpSettings } from "./options.js";
import { requirementOf } from "./requirement.js";

const METHODS = ["POST", "GET", "DELETE"];
const NO_MESSAGES: Messages = { parsed: undefined, text: null, calls: [] };

/** Resolves to the handler's arguments if the request is allowed, and otherwise to the error reply. */
export async function authorizeMessages(
  verifier: Verifier,
  settings: McpSettings,
  request: Request,
  trace: Trace,
): Promise<{ request: Request; context: McpContext } | Reply> {
  if (!METHODS.includes(request.method)) return wrongMethod(trace, METHODS);
  const presented = readCredential(request.headers);
  let messages: Messages | Refusal = NO_MESSAGES;
  try {
    // Read the body first. Otherwise a slow upload could pass the check, and run after its key was revoked.
    if (request.method === "POST" && presented && "secret" in presented)
      messages = await readMessages(request);
  } catch (error) {
    return errorReply(trace, reportHostError(verifier, error, trace.requestId));
  }

  const check = (requirement: Requirement) =>
    authorize(verifier, requirement, new Request(request.url, { headers: request.headers }), trace);
  // As on any route, a 401 or 429 takes precedence over an error in the body.
  const refuseAfterAuth = async (reason: Refusal) => {
    const outcome = await check({ ...settings.common, cost: 0 });
    if (!("principal" in outcome)) return outcome;
    const reply = errorReply(trace, reason);
    // A challenge would make the client fetch a new token, which would not fix this error.
    delete reply.headers["www-authenticate"];
    return reply;
  };
  if ("code" in messages) return refuseAfterAuth(messages);
  const requirement = requirementOf(settings, messages.calls);
  if ("code" in requirement) return refuseAfterAuth(requirement);

  const outcome = await check(requirement);
  if (!("principal" in outcome)) return outcome;
  const { secret } = presented as Presented;
  const authInfo = authInfoOf(outcome.principal as Principal, secret, settings.common.resource);
  return { request: withCheckedBody(request, messages), context: { authInfo, parsedBody: messages.parsed } };
}

/** Replaces the request's body with the text that was checked. */
function withCheckedBody(request: Request, { text }: Messages): Request {
  const checked = withBody(request, text);
  // A charset in the caller's Content-Type could make the handler decode the text differently.
  if (text !== null) checked.headers.set("content-type", "application/json");
  return checked;
}
