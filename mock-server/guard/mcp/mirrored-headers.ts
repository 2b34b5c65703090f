import { refuseInput } from "../../core/refusal.js";

/**
 * MCP repeats a message's method and tool in headers. The guard authorizes the body, but a proxy may route by
 * the headers, so the two must agree.
 */
export function checkMirroredHeaders(headers: Headers, method?: string, tool?: string): void {
  const statedMethod = headers.get("mcp-method");
  if (statedMethod !== null && statedMethod !== method) refuseInput("Mcp-Method", "differs from the body");
  const statedTool = headers.get("mcp-name");
  if (statedTool !== null && tool !== undefined && statedTool !== tool && statedTool !== encoded(tool))
    refuseInput("Mcp-Name", "differs from the body");
}

/** How MCP writes a name that a header cannot hold. */
function encoded(name: string): string {
  const bytes = Array.from(new TextEncoder().encode(name), (byte) => String.fromCharCode(byte));
  return `=?base64?${btoa(bytes.join(""))}?=`;
}
