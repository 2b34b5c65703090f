import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { program, startCluster } from "../../postgres/support/cluster.js";
import { project, tarball } from "../projects.mjs";
import { root, run } from "../scratch.mjs";

const VERSION = "1.7.29";
const withBetterAuth = project(
  "better-auth",
  tarball,
  "pg@8.23.1",
  `better-auth@${VERSION}`,
  `@better-auth/api-key@${VERSION}`,
);

function move(folder, url) {
  const node = (...args) => JSON.parse(run(folder, process.execPath, ...args));
  const variables = [
    `KEYWARD_DATABASE_URL=${url}`,
    `BETTER_AUTH_DATABASE_URL=${url}`,
    `PATH=${dirname(program("psql"))}:${process.env.PATH}`,
  ];
  const shell = (script) => run(folder, "env", ...variables, "bash", "-ec", script);
  const page = readFileSync(join(root, "docs/importing.md"), "utf8");
  assert.ok(page.includes(`better-auth ${VERSION}`), "The manual names another version.");

  const { plain, full, disabled } = node("operator-better-auth.js", url);
  const { tenant_id } = JSON.parse(
    shell("echo 'a long password' | npx keyward-server tenants create Acme --owner owner@example.com --json"),
  );
  const [, commands] = /^## From better-auth$.*?```sh\n(.*?)```/ms.exec(page);
  assert.match(shell(commands.replace("TENANT_ID", tenant_id)), /Imported 3 keys/);

  const verdicts = node("operator-verify.js", url, plain.key, full.key, disabled.key, `${plain.key}x`);
  assert.deepEqual(
    verdicts.map(({ code, principal }) => code ?? principal.tenant_id),
    [tenant_id, tenant_id, "credential_suspended", "invalid_credential"],
  );
  const { principal, credits } = verdicts[1];
  assert.deepEqual(principal.scopes, ["search:query", "datasets:read"]);
  assert.deepEqual(principal.metadata, { plan: "gold", seats: "4" });
  assert.equal(Date.parse(principal.expires_at), Date.parse(full.expiresAt));
  // Of three uses, one was spent there and one here.
  assert.equal(credits.remaining, 1);
}

export const operatorChecks = {
  async "keys made by better-auth work after the manual's import"() {
    const folder = await withBetterAuth();
    const cluster = await startCluster({ fsync: "off" });
    try {
      move(folder, cluster.url);
    } finally {
      await cluster.remove();
    }
  },
};
