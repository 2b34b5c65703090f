import { writeFileSync } from "node:fs";
import { createClient } from "keyward";
import { expect } from "vitest";
import { scratchFile } from "../../server/command.js";
import { PASSWORD } from "../../support/world.js";
import { newDatabase } from "../support/databases.js";
import { runCommand } from "../support/servers.js";
import { backendOn, openStore } from "../support/stores.js";

export function saved(name, content) {
  const path = scratchFile(name);
  writeFileSync(path, content);
  return path;
}

/** A database with a backend in this process beside it. `run` is the command, with no signing key. */
export async function openDesk() {
  const url = await newDatabase();
  const { backend } = await backendOn(await openStore(url));
  const env = { KEYWARD_DATABASE_URL: url };
  const client = (credential) =>
    createClient({ baseUrl: "http://localhost", fetch: backend.fetch, retries: 0, ...credential });
  let tenants = 0;
  return {
    url,
    env,
    backend,
    client,
    run: (args, input, more) => runCommand(args, { ...env, ...more }, input),
    async addTenant(tenant_name = "Acme") {
      const email = `owner${++tenants}@example.com`;
      const login = await client({ token: "unused" }).auth.signup({ email, password: PASSWORD, tenant_name });
      return { ...login, email, api: client({ token: login.session_token }) };
    },
  };
}

/** What a command that succeeded printed as JSON. */
export function resultOf({ code, stdout, stderr }) {
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

export const linesOf = (text) => text.split("\n").filter(Boolean);
