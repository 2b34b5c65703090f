import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { createClient } from "keyward";
import { test as base, expect } from "vitest";

const built = (name) => fileURLToPath(new URL(`../../dist/${name}.js`, import.meta.url));
const TERMINAL = new URL("fixtures/terminal.js", import.meta.url).href;

export const OWNER = ["--email", "owner@example.com", "--password", "pass"];

/** The built `keyward-server`, on a free port. */
export async function startServer() {
  const child = spawn(process.execPath, [built("keyward-server"), "--port", "0", "--json"], {
    env: {},
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const [line] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    exited.then(() => Promise.reject(new Error("keyward-server did not start. Run `npm run build`."))),
  ]);
  const { url, fixtures } = JSON.parse(line);
  return {
    url,
    acme: fixtures.acme,
    owner: createClient({ baseUrl: url, token: fixtures.acme.users.owner.token }),
    async control(route, body) {
      const init = body && {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(body),
      };
      const response = await fetch(`${url}/_mock/${route}`, init);
      expect(response.ok).toBe(true);
      return response.status === 204 ? undefined : response.json();
    },
    stop: () => {
      child.kill("SIGKILL");
      return exited;
    },
  };
}

/** A user with a home folder of their own, whose environment is `variables` and nothing else. */
class User {
  home = mkdtempSync(join(tmpdir(), "keyward-cli-"));
  file = join(this.home, "credentials.json");
  #children = [];

  constructor(variables) {
    this.env = { HOME: this.home, KEYWARD_CONFIG_DIR: this.home, NO_COLOR: "1", ...variables };
  }

  /** Leaves stdin open and silent, unless there is `input`. */
  start(args, { env, input, terminal, stdout = "pipe" } = {}) {
    const words = typeof args === "string" ? args.split(" ") : args;
    const child = spawn(
      process.execPath,
      [...(terminal ? ["--import", TERMINAL] : []), built("keyward"), ...words],
      {
        cwd: this.home,
        env: { ...this.env, ...env },
        stdio: ["pipe", stdout, "pipe"],
      },
    );
    this.#children.push(child);
    const seen = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"])
      child[name]?.setEncoding("utf8").on("data", (text) => (seen[name] += text));
    child.stdin.on("error", () => {});
    if (input !== undefined) child.stdin.end(input);
    const done = once(child, "close").then(([code, signal]) => ({ code, signal, ...seen }));
    let from = 0;
    async function see(text) {
      await expect.poll(() => seen.stderr.slice(from), { timeout: 50_000 }).toContain(text);
      from = seen.stderr.length;
    }
    return { child, done, see, answer: (prompt, keys) => see(prompt).then(() => child.stdin.write(keys)) };
  }

  run(args, options) {
    return this.start(args, options).done;
  }

  async ok(args, options) {
    const result = await this.run(args, options);
    expect(result.code, result.stderr).toBe(0);
    return result;
  }

  async json(args, options) {
    const words = typeof args === "string" ? args.split(" ") : args;
    return JSON.parse((await this.ok([...words, "--output", "json"], options)).stdout);
  }

  /** Checks what every failure promises: its exit code, no data, and one line. Returns the line. */
  async fails(code, args, options) {
    const result = await this.run(args, options);
    expect(result).toMatchObject({ code, stdout: "", stderr: expect.stringMatching(/^error: .+\n$/) });
    return result.stderr;
  }

  stored() {
    return readFileSync(this.file, "utf8");
  }

  write(name, content) {
    writeFileSync(join(this.home, name), content);
  }

  leave() {
    for (const child of this.#children) child.kill("SIGKILL");
    rmSync(this.home, { recursive: true, force: true });
  }
}

const withUser =
  (variables) =>
  async ({ server }, use) => {
    const user = new User({ KEYWARD_API_URL: server.url, ...variables(server) });
    await use(user);
    user.leave();
  };

async function serve(use) {
  const server = await startServer();
  await use(server);
  await server.stop();
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern
  shared: [({}, use) => serve(use), { scope: "file" }],
  async server({ shared }, use) {
    await shared.control("reset", {});
    await use(shared);
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above
  other: ({}, use) => serve(use),
  /** Has not logged in. */
  user: withUser(() => ({})),
  /** Has the owner's token in the environment. */
  owner: withUser(({ acme }) => ({ KEYWARD_TOKEN: acme.users.owner.token })),
});
