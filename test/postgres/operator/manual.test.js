import { execFile, spawn } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { createClient } from "keyward";
import { expect, onTestFinished, test } from "vitest";
import { scratchFile } from "../../server/command.js";
import { freePort } from "../../support/free-port.js";
import { outcome, PASSWORD } from "../../support/world.js";
import { newDatabase } from "../support/databases.js";
import { EVENTUALLY } from "../support/stores.js";

/** The code blocks under a page's heading. */
function blocksOf(page, heading) {
  const sections = readFileSync(`docs/${page}`, "utf8").split(/^#+ /m);
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  return Array.from(section.matchAll(/^```\w+\n(.*?)^```/gms), ([, code]) => code);
}

/** An empty project with this package's commands in it, as the manual's `npm install` leaves one. */
function newProject() {
  const manifest = scratchFile("package.json");
  const folder = dirname(manifest);
  writeFileSync(manifest, "{}");
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  for (const [name, file] of Object.entries(JSON.parse(readFileSync("package.json", "utf8")).bin))
    symlinkSync(resolve(file), join(folder, "node_modules/.bin", name));
  // Offline, so that npx could never fetch some other package of that name.
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    npm_config_offline: "true",
    npm_config_update_notifier: "false",
  };
  return { cwd: folder, env };
}

test("the manual's commands take an empty database to a tenant with its own scope and tier", async () => {
  const [databaseUrl, port, project] = [await newDatabase(), await freePort(), newProject()];
  const [install, config, variables, create, serve, firstKey, ...rest] = blocksOf(
    "deployment.md",
    "From an empty database to a first key",
  ).map((code) => code.replaceAll("8080", port).replace(/postgres:\/\/[^']+/, databaseUrl));
  expect([install, rest]).toEqual([expect.stringMatching(/^npm install \S+\.tgz pg\n$/), []]);
  const shell = async (script) => (await promisify(execFile)("bash", ["-ec", script], project)).stdout;

  writeFileSync(join(project.cwd, "keyward.yaml"), config);
  // In a process group of its own, since npx does not pass a signal on.
  const terminal = spawn("bash", ["-ec", variables + create + serve], { ...project, detached: true });
  onTestFinished(() => void (terminal.exitCode ?? process.kill(-terminal.pid, "SIGKILL")));
  let printed = "";
  for (const stream of [terminal.stdout, terminal.stderr]) stream.on("data", (text) => (printed += text));
  await expect.poll(() => printed, EVENTUALLY).toContain("Keyward is listening");

  const [apiKey] = /ipto_\w{50,}/.exec(await shell(firstKey));
  const api = createClient({ baseUrl: `http://127.0.0.1:${port}`, apiKey, retries: 0 });
  const me = await api.auth.me();
  expect(me).toMatchObject({ tenant_name: "Acme", tier: "team", scopes: ["reports:read"] });
  expect((await api.fetch("/v1/me")).headers.get("x-ratelimit-limit")).toBe("600");
  expect((await api.sessions.create({ user_id: "reader" })).scopes).toEqual(["reports:read"]);
  expect(await outcome(api.auth.signup({ email: "stranger@example.com", password: PASSWORD }))).toBe(
    "400 invalid_request",
  );

  // The other pages carry on from there.
  const forTenant = (script) => variables + script.replaceAll("TENANT_ID", me.tenant_id);
  const [csv, importKeys] = blocksOf("importing.md", "Importing keys");
  writeFileSync(join(project.cwd, "keys.csv"), csv);
  expect(await shell(forTenant(importKeys))).toBe("Would import 1 key.\nImported 1 key.\n");
  expect((await api.as({ apiKey: "secret" }).auth.me()).tenant_id).toBe(me.tenant_id);

  writeFileSync(join(project.cwd, "keyward.yaml"), blocksOf("configuration.md", "Configuration")[0]);
  expect(await shell(forTenant("npx keyward-server set-tier TENANT_ID free"))).toContain(
    "20 requests a minute",
  );
});
