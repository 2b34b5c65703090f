import type { Principal } from "../../../src/generated/models.js";
import type { Refusal } from "../../core/refusal.js";
import { authorize } from "../../http/authorize/authorize.js";
import type { Requirement } from "../../http/authorize/requirement.js";
import { reportHostError, type Verifier } from "../../http/authorize/verifier.js";
import { type Presented, readCredential } from "../../http/credentials.js";
import type { Reply, Trace } from "../../http/exchange.js";
import { errorReply, wrongMethod } from "../../http/reply.js";
import { withBody } from "../mount/read-body.js";
import { authInfoOf, type McpContext } from "./context.js";
import { type Messages, readMessages } from "./messages.js";
import type { McpSettings } from "./options.js";
import { requirementOf } from "./requirement.js";

const METHODS = ["POST", "GET", "DELETE"];
const NO_MESSAGES: Messages = { parsed: undefined, text: null, calls: [] };

/** What to give the handler, if the request may pass; otherwise the answer. */
export async function admitMessages(
  verifier: Verifier,
  settings: McpSettings,
  request: Request,
  trace: Trace,
): Promise<{ request: Request; context: McpContext } | Reply> {
  if (!METHODS.includes(request.method)) return wrongMethod(trace, METHODS);
  const presented = readCredential(request.headers);
  let messages: Messages | Refusal = NO_MESSAGES;
  try {
    // Before the credential is judged, so that a slow upload cannot outlast a revocation.
    if (request.method === "POST" && presented && "secret" in presented)
      messages = await readMessages(request);
  } catch (error) {
    return errorReply(trace, reportHostError(verifier, error, trace.requestId));
  }

  const judge = (requirement: Requirement) =>
    authorize(verifier, requirement, new Request(request.url, { headers: request.headers }), trace);
  // As on any route, 401 and 429 come before what is wrong with the body.
  const refuseAfterGate = async (reason: Refusal) => {
    const outcome = await judge({ ...settings.common, cost: 0 });
    if (!("principal" in outcome)) return outcome;
    const reply = errorReply(trace, reason);
    // No other token would do better, and a challenge would send the client for one.
    delete reply.headers["www-authenticate"];
    return reply;
  };
  if ("code" in messages) return refuseAfterGate(messages);
  const requirement = requirementOf(settings, messages.calls);
  if ("code" in requirement) return refuseAfterGate(requirement);

  const outcome = await judge(requirement);
  if (!("principal" in outcome)) return outcome;
  const { secret } = presented as Presented;
  const authInfo = authInfoOf(outcome.principal as Principal, secret, settings.common.resource);
  return { request: asJudged(request, messages), context: { authInfo, parsedBody: messages.parsed } };
}

/** The request with no body but the one that was judged. */
function asJudged(request: Request, { text }: Messages): Request {
  const judged = withBody(request, text);
  // A charset in the caller's own would have the text read as something else.
  if (text !== null) judged.headers.set("content-type", "application/json");
  return judged;
}
