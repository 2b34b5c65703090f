import { project, tarball } from "../projects.mjs";
import { runTests } from "../scratch.mjs";

const withClients = project(
  "oauth",
  tarball,
  "openid-client@6.9.1",
  "@modelcontextprotocol/sdk@1.32.3",
  "@modelcontextprotocol/client@2.6.0",
  "@modelcontextprotocol/server@2.6.0",
);

const runClient = async (file) => runTests(await withClients(), "--test", file);

export const oauthChecks = {
  "OAuth with openid-client": () => runClient("oauth-client.js"),
  "OAuth with both of MCP's clients": () => runClient("mcp-clients.js"),
};
