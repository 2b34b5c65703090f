// A model and an MCP server, each guarded and on an origin of its own. Both say "one", "two" and "three".
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { createMock } from "keyward/mock";
import { listen, mcpGuard } from "keyward/server";

export const WORDS = ["one", "two", "three"];

export async function startServices() {
  const mock = await createMock({ rateLimits: false });
  const services = { mock, statuses: [], trouble: [], heard() {} };

  /** Each word waits until the last has reached the recipe, so an answer that is held back never ends. */
  async function speak(say) {
    for (const word of WORDS) {
      const heard = new Promise((resolve) => (services.heard = resolve));
      await say(word);
      await heard;
    }
  }

  const model = mock.guard({ scopes: ["search:query"] }, () => {
    const { readable, writable } = new TextEncoderStream();
    const writer = writable.getWriter();
    const send = (delta, finish_reason) =>
      writer.write(`data: ${JSON.stringify({ choices: [{ index: 0, delta, finish_reason }] })}\n\n`);
    speak((content) => send({ content }))
      .then(() => send({}, "stop"))
      .then(() => writer.close());
    return new Response(readable, { headers: { "content-type": "text/event-stream" } });
  });

  const mcp = createMcpHandler(() => {
    const server = new McpServer({ name: "tools", version: "1.0.0" });
    server.registerTool("search", {}, async ({ mcpReq }) => {
      const { progressToken } = mcpReq._meta;
      await speak((message) =>
        mcpReq.notify({
          method: "notifications/progress",
          params: { progressToken, progress: WORDS.indexOf(message), message },
        }),
      );
      return { content: [] };
    });
    return server;
  });

  /** Notes the status of each POST, and lets `trouble` answer first. */
  const watched = (handle) => ({
    async fetch(request) {
      if (request.method !== "POST") return handle(request);
      const response = services.trouble.shift() ?? (await handle(request));
      services.statuses.push(response.status);
      return response;
    },
  });
  const tools = { search: { scopes: ["search:query"] } };
  const servers = {
    keyward: await listen(mock, { port: 0 }),
    models: await listen(watched(model), { port: 0 }),
    tools: await listen(
      watched((request) => guarded(request)),
      { port: 0 },
    ),
  };
  const guarded = mcpGuard(mock, { resource: `${servers.tools.url}/mcp`, tools }, mcp.fetch);
  return Object.assign(services, {
    servers,
    close: () => Promise.all(Object.values(servers).map((server) => server.close())),
  });
}
