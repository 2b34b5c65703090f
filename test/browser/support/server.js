import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../../dist/keyward-server.js", import.meta.url));

/** Starts the built command on a free port, and gives the lines that it prints. */
export function spawnServer(flags) {
  const child = spawn(process.execPath, [COMMAND, "--port", "0", ...flags], {
    env: {},
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    nextLine: async () => (await lines.next()).value,
    async stop() {
      child.kill("SIGKILL");
      await exited;
    },
  };
}

export async function startServer(flags = []) {
  const { nextLine, stop } = spawnServer(["--json", ...flags]);
  const { url, fixtures } = JSON.parse(await nextLine());
  async function control(route, body, method = body ? "POST" : "GET") {
    const response = await fetch(`${url}/_mock/${route}`, { method, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(await response.text());
    return response.status === 204 ? undefined : response.json();
  }
  return { url, fixtures, control, stop };
}
