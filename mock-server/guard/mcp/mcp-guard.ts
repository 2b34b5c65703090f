import { misconfigured } from "../../../src/errors/errors.js";
import { startTrace, toResponse } from "../../http/exchange.js";
import { withHeaders } from "../../http/reply.js";
import { resourceMetadataUrl } from "../../http/reply-challenge.js";
import { type Guarding, verifierOf } from "../guard.js";
import { claimPaths } from "../mount/claims.js";
import { authorizeMessages } from "./authorize-messages.js";
import type { McpContext } from "./context.js";
import { metadataReply } from "./metadata.js";
import { type McpGuardOptions, readMcpOptions } from "./options.js";

/**
 * Protects an MCP server on Streamable HTTP. The result is a fetch handler for the server's own path and for
 * its RFC 9728 document. Each HTTP request counts once against the rate limit, and only tool calls cost
 * credits. Arguments after the request are passed on.
 *
 * @throws `ConfigurationError` if an option is wrong, or if no issuer is known.
 * @example
 * ```ts
 * import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
 * import { createRemoteGuard, mcpGuard } from "keyward/guard";
 *
 * const mcp = createMcpHandler(() => new McpServer({ name: "tools", version: "1.0.0" }));
 * export const handle = mcpGuard(
 *   createRemoteGuard({ baseUrl: "https://auth.example.com", apiKey: process.env.VERIFIER_KEY }),
 *   {
 *     resource: "https://tools.example.com/mcp",
 *     tools: { search: { scopes: ["search:query"], cost: 5, dataset: (args) => args.dataset_id }, ping: {} },
 *   },
 *   mcp.fetch,
 * );
 * ```
 */
export function mcpGuard<Rest extends unknown[] = []>(
  guarding: Pick<Guarding, "guard">,
  options: McpGuardOptions,
  handler: (request: Request, context: McpContext, ...rest: Rest) => Response | Promise<Response>,
): (request: Request, ...rest: Rest) => Promise<Response> {
  const verifier = verifierOf(guarding);
  const settings = readMcpOptions(verifier, options);
  if (typeof handler !== "function") misconfigured("mcpGuard needs a handler after its options.");
  const ownPath = new URL(options.resource).pathname;
  const metadataPath = new URL(resourceMetadataUrl(options.resource)).pathname;

  async function handle(request: Request, ...rest: Rest): Promise<Response> {
    const trace = startTrace(verifier.newRequestId(), request);
    if (new URL(request.url).pathname === metadataPath)
      return toResponse(metadataReply(trace, request.method, settings));
    const outcome = await authorizeMessages(verifier, settings, request, trace);
    if (!("context" in outcome)) return toResponse(outcome);
    return withHeaders(await handler(outcome.request, outcome.context, ...rest), trace.headers);
  }

  // Behind a proxy that rewrites paths, the host mounts it somewhere other than the resource's path.
  claimPaths(handle, (path, mountPath) => [ownPath, metadataPath, mountPath].includes(path));
  return handle;
}
