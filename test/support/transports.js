import { handlers } from "keyward/msw";
import { listen } from "keyward/server";
import { setupServer } from "msw/node";

const BASE_URL = "http://localhost:8080";

/** The ways to reach a backend. Each gives an address, a `fetch`, and how to stop. */
export const transports = {
  "in process": async (backend) => ({ baseUrl: BASE_URL, fetch: backend.fetch, close: async () => {} }),

  async MSW(backend) {
    const server = setupServer(
      ...handlers("baseUrl" in backend ? backend : { ...backend, baseUrl: BASE_URL }),
    );
    server.listen({ onUnhandledRequest: "error" });
    return { baseUrl: BASE_URL, fetch: (...args) => fetch(...args), close: async () => server.close() };
  },

  async HTTP(backend) {
    const { url, close } = await listen(backend, { port: 0 });
    return { baseUrl: url, fetch: (...args) => fetch(...args), close };
  },
};
