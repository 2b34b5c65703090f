import type { Reply, Trace } from "../../http/exchange.js";
import { jsonReply, wrongMethod } from "../../http/reply.js";
import type { McpSettings } from "./options.js";
import { scopesOf } from "./requirement.js";

/** The RFC 9728 document, from which a client learns where to get a token and what to ask for. */
export function metadataReply(trace: Trace, method: string, { common, issuer, tools }: McpSettings): Reply {
  if (method !== "GET" && method !== "HEAD") return wrongMethod(trace, ["GET", "HEAD"]);
  const scopes = scopesOf([common, ...tools.values()]);
  const document = {
    resource: common.resource,
    authorization_servers: [issuer],
    bearer_methods_supported: ["header"],
    ...(scopes.length > 0 && { scopes_supported: scopes }),
  };
  const reply = jsonReply(trace, 200, JSON.stringify(document));
  return method === "HEAD" ? { ...reply, body: null } : reply;
}
