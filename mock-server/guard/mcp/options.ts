import { parseUrl } from "../../../src/config/base-url.js";
import { misconfigured } from "../../../src/errors/errors.js";
import type { Scope } from "../../../src/scopes.js";
import { checkRequirement } from "../../http/authorize/requirement.js";
import type { Verifier } from "../../http/authorize/verifier.js";
import { checkNames } from "../../input/check-options.js";
import { isRecord } from "./record.js";

/** What one tool requires of its callers. A function gets the call's arguments, which are not yet validated. */
export interface McpTool {
  /** The caller must hold all of these. */
  scopes?: readonly Scope[];
  /** The credits that a call takes: a whole number, or a function that works one out. Default 1. */
  cost?: number | ((args: Record<string, unknown>) => number | Promise<number>);
  /** A dataset's id, or a function that finds it. If that finds no string, the answer is 400. */
  dataset?: string | ((args: Record<string, unknown>) => unknown);
}

/** What an MCP server requires of its callers. */
export interface McpGuardOptions {
  /** The URL that clients use for the server, such as `https://tools.example.com/mcp`. */
  resource: string;
  /** Where clients get tokens. Default: the backend's `publicUrl`, or the mock's or remote guard's `baseUrl`. */
  issuer?: string;
  /** Every tool that may be called, by name. Any other is refused. */
  tools: Readonly<Record<string, McpTool>>;
  /** Needed for every message, in addition to a tool's own scopes. */
  scopes?: readonly Scope[];
  /**
   * The tenant that callers must belong to.
   *
   * **Without this, every tenant's credentials pass**, and tools must filter by `principal.tenant_id`.
   */
  tenant?: string;
}

export interface McpSettings {
  /** The requirement that applies to every message. */
  common: Pick<McpGuardOptions, "resource" | "scopes" | "tenant">;
  issuer: string;
  /** A Map, so that an inherited name such as `constructor` is not mistaken for a tool. */
  tools: ReadonlyMap<string, McpTool>;
}

export function readMcpOptions(verifier: Verifier, options: McpGuardOptions): McpSettings {
  if (!isRecord(options)) misconfigured("mcpGuard takes an object: { resource, tools }.");
  checkNames("mcpGuard", options, ["resource", "issuer", "tools", "scopes", "tenant"]);
  const { issuer, tools, ...common } = options;
  if (!webUrl(common.resource))
    misconfigured("mcpGuard's resource must be the server's URL, such as https://tools.example.com/mcp.");
  // The metadata publishes it exactly as given, and a value read from a file may end in a newline.
  common.resource = common.resource.trim();
  checkRequirement(common, verifier.scopes);
  if (!isRecord(tools)) misconfigured("mcpGuard's tools must be an object, such as { ping: {} }.");
  for (const [name, tool] of Object.entries(tools)) checkTool(verifier, name, tool);
  return { common, issuer: readIssuer(verifier, options), tools: new Map(Object.entries(tools)) };
}

function checkTool(verifier: Verifier, name: string, tool: McpTool): void {
  const what = `The tool ${JSON.stringify(name)}`;
  if (!isRecord(tool as unknown)) misconfigured(`${what} must be an object. {} admits any valid credential.`);
  checkNames(what, tool, ["scopes", "cost", "dataset"]);
  try {
    checkRequirement(tool as Parameters<typeof checkRequirement>[0], verifier.scopes);
  } catch (error) {
    misconfigured(`${what}: ${(error as Error).message}`);
  }
}

function readIssuer(verifier: Verifier, { issuer, resource }: McpGuardOptions): string {
  if (issuer === undefined) {
    return (
      verifier.publicUrl() ??
      verifier.publicUrl(resource) ??
      misconfigured(
        "mcpGuard must tell clients where to get tokens. Pass issuer, or give the backend publicUrl.",
      )
    );
  }
  const url = webUrl(issuer);
  if (!url || url.search) misconfigured("mcpGuard's issuer must be a URL such as https://auth.example.com.");
  // Normalised, because clients compare it exactly with the `issuer` in the authorization server's metadata.
  return url.origin + url.pathname.replace(/\/+$/, "");
}

function webUrl(text: unknown): URL | undefined {
  const url = typeof text === "string" ? parseUrl(text) : undefined;
  return url && /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.hash
    ? url
    : undefined;
}
