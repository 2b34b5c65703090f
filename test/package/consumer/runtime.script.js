// For Bun and Deno, which also have servers of their own.
import { Hono } from "hono";
import { createBackend, honoMount, listen } from "keyward/server";
import { useBackend } from "./runtime.backend.js";
import { portableTests, resultsOf } from "./runtime.scenarios.js";
import { same } from "./scenarios.js";

function serveNatively(fetch) {
  const address = { hostname: "127.0.0.1", port: 0 };
  if (globalThis.Bun) {
    const server = globalThis.Bun.serve({ ...address, fetch });
    return { url: `http://127.0.0.1:${server.port}`, close: () => server.stop(true) };
  }
  const server = globalThis.Deno.serve({ ...address, onListen() {} }, fetch);
  return { url: `http://127.0.0.1:${server.addr.port}`, close: () => server.shutdown() };
}

const newBackend = (options) => createBackend({ dangerouslyWeakPasswordHashing: true, ...options });

const serverScenarios = {
  async "the SDK reaches a backend that is mounted in the runtime's own server"() {
    const app = new Hono().use(honoMount(await newBackend({ basePath: "/auth" }))).use(
      "/peer",
      honoMount((_request, { clientAddress }) => new Response(clientAddress)),
    );
    const { url, close } = serveNatively(app.fetch);
    try {
      await useBackend({ baseUrl: `${url}/auth` });
      same(await (await fetch(`${url}/peer`)).text(), "127.0.0.1");
    } finally {
      await close();
    }
  },

  async "listen serves a backend and the console"() {
    const { url, close } = await listen(await newBackend(), { port: 0, console: true });
    try {
      await useBackend({ baseUrl: url });
      same((await (await fetch(`${url}/console`)).text()).includes("<title>Keyward"), true);
    } finally {
      await close();
    }
  },
};

console.log(JSON.stringify(await resultsOf([...portableTests, ...Object.entries(serverScenarios)])));
