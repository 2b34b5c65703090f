// An MCP server with two tools. Give it a backend, a remote guard or, in tests, a mock.
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { type Guarding, mcpGuard } from "keyward/guard";
import { z } from "zod";

export function createNotesServer(keyward: Guarding, resource: string) {
  // By dataset. The guard lets a caller name only a dataset of its own tenant that it may reach.
  const notes = new Map<string, string[]>();

  const mcp = createMcpHandler(({ authInfo }) => {
    const server = new McpServer({ name: "notes", version: "1.0.0" });
    const inputSchema = z.object({ dataset_id: z.string(), text: z.string() });

    server.registerTool("add_note", { description: "Keeps a note.", inputSchema }, ({ dataset_id, text }) => {
      notes.set(dataset_id, [...(notes.get(dataset_id) ?? []), text]);
      return { content: [{ type: "text", text: `Kept for ${authInfo?.clientId}.` }] };
    });
    server.registerTool("search", { description: "Finds notes.", inputSchema }, ({ dataset_id, text }) => {
      const found = notes.get(dataset_id)?.filter((note) => note.includes(text)) ?? [];
      return { content: found.map((note) => ({ type: "text", text: note })) };
    });
    return server;
  });

  return mcpGuard(
    keyward,
    {
      resource,
      tools: {
        add_note: { scopes: ["objects:write"], dataset: (args) => args.dataset_id },
        search: { scopes: ["search:query"], cost: 5, dataset: (args) => args.dataset_id },
      },
    },
    mcp.fetch,
  );
}
