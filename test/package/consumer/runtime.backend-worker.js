import { createBackend } from "keyward/server";
import { useBackend } from "./runtime.backend.js";
import { resultsOf } from "./runtime.scenarios.js";

// workerd allows no randomness, timer or I/O here.
const backend = await createBackend({ dangerouslyWeakPasswordHashing: true });

const tests = [
  ["the backend works", () => useBackend({ baseUrl: "http://localhost", fetch: backend.fetch })],
];

export default { fetch: async () => Response.json(await resultsOf(tests)) };
