import assert from "node:assert/strict";
import { project, tarball } from "../projects.mjs";
import { run } from "../scratch.mjs";

const withClients = project(
  "oauth",
  tarball,
  "openid-client@6.9.1",
  "@modelcontextprotocol/sdk@1.32.3",
  "@modelcontextprotocol/client@2.6.0",
  "@modelcontextprotocol/server@2.6.0",
);

async function runTests(file) {
  const output = run(await withClients(), process.execPath, "--test", "--test-reporter=tap", file);
  const count = Number(/^# pass (\d+)/m.exec(output)?.[1]);
  assert.ok(count > 0, "No test ran.");
  return `${count} tests`;
}

export const oauthChecks = {
  "OAuth with openid-client": () => runTests("oauth-client.js"),
  "OAuth with both of MCP's clients": () => runTests("mcp-clients.js"),
};
