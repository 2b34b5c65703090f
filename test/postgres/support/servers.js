import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { createClient } from "keyward";
import { onTestFinished } from "vitest";
import { PASSWORD } from "../../support/world.js";
import { SIGNING_KEY } from "./backend.js";

const COMMAND = fileURLToPath(new URL("../../../dist/keyward-server.js", import.meta.url));

/** Starts the built command, with none of this shell's Keyward variables. It is killed when the test ends. */
export function launch(args, env = {}, command = COMMAND) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("KEYWARD_"));
  const child = spawn(process.execPath, [command, ...args], {
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  child.stdin.on("error", () => {});
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, output, ended };
}

/** Runs the command to its end. */
export function runCommand(args, env, input = "") {
  const { child, ended } = launch(args, env);
  child.stdin.end(input);
  return ended;
}

export function envFor(databaseUrl) {
  return { KEYWARD_DATABASE_URL: databaseUrl, KEYWARD_SIGNING_KEY: SIGNING_KEY };
}

/** A server process that has printed its ready line. */
export const startServer = (env, ...args) => startServerOf(COMMAND, env, ...args);

export async function startServerOf(command, env, ...args) {
  const server = launch(["--port", "0", "--json", ...args], env, command);
  const [line] = await Promise.race([
    once(createInterface(server.child.stdout), "line"),
    server.ended.then(({ stderr }) => Promise.reject(new Error(`The server did not start: ${stderr}`))),
  ]);
  const ready = JSON.parse(line);
  const client = (credentials = {}) =>
    createClient({ baseUrl: ready.url, retries: 0, timeout: 120_000, token: "unused" }).as(credentials);
  return {
    ...server,
    ready,
    url: ready.url,
    client,
    post: (path, body, headers) =>
      fetch(ready.url + path, {
        method: "POST",
        headers: { "content-type": "application/json", ...headers },
        body: JSON.stringify(body),
      }),
    async signUp(email = "owner@example.com") {
      const { session_token: token, ...ids } = await client().auth.signup({ email, password: PASSWORD });
      return { ...ids, email, token, api: client({ token }) };
    },
    stop(signal = "SIGTERM") {
      server.child.kill(signal);
      return server.ended;
    },
  };
}

export const A_KEY = { name: "test key", scopes: ["datasets:read"] };
