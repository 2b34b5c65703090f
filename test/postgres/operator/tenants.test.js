import { expect, test } from "vitest";
import { outcome, PASSWORD } from "../../support/world.js";
import { query } from "../support/databases.js";
import { A_KEY, launch } from "../support/servers.js";
import { EVENTUALLY } from "../support/stores.js";
import { linesOf, openDesk, resultOf, saved } from "./support.js";

const AS_TERMINAL = `--import=${new URL("../../cli/fixtures/terminal.js", import.meta.url)}`;

test("tenants create takes its tiers from the configuration, and list keeps a name as text", async () => {
  const { run, addTenant } = await openDesk();
  const create = ["tenants", "create", "Acme", "--owner", "boss@example.com", "--tier", "team", "--json"];
  expect(await run(create, PASSWORD)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("need --config"),
  });
  const config = saved("keyward.yaml", "version: 1\ntiers: { Team: 600 }");
  const acme = resultOf(await run([...create, "--config", config], PASSWORD));
  expect(acme).toMatchObject({ name: "Acme", tier: "Team", requests_per_minute: 600 });

  const other = await addTenant("a\tb\n\u001b[2J");
  expect(
    linesOf((await run(["tenants", "list"])).stdout).map((line) => line.split("\t").slice(0, 5)),
  ).toEqual([
    [acme.tenant_id, "Acme", "Team", "active", "boss@example.com"],
    [other.tenant_id, "a\\u0009b\\u000a\\u001b[2J", "enterprise", "active", other.email],
  ]);
});

test("a placeholder does not become an owner's password", async () => {
  const { run } = await openDesk();
  const result = await run(["tenants", "create", "Acme", "--owner", "boss@example.com"], "$" + "{PASSWORD}");
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("The password has a placeholder"),
  });
  expect(resultOf(await run(["tenants", "list", "--json"]))).toEqual([]);
});

test("suspend and resume take effect on a running backend's next request", async () => {
  const { run, addTenant } = await openDesk();
  const { tenant_id, api } = await addTenant();
  expect((await run(["tenants", "suspend", tenant_id])).stdout).toContain("(Acme) is suspended");
  expect(await outcome(api.auth.me())).toBe("401 credential_suspended");
  expect(resultOf(await run(["tenants", "resume", tenant_id, "--json"])).suspended_at).toBeNull();
  expect(await outcome(api.auth.me())).toBe("ok");
});

test("export prints what admin.exportTenant gives, and nothing for an unknown tenant", async () => {
  const { run, addTenant, backend } = await openDesk();
  const { tenant_id, api } = await addTenant();
  await api.keys.create({ ...A_KEY, name: "one\u2028line\u202e" });
  const records = [];
  for await (const record of backend.admin.exportTenant(tenant_id)) records.push(record);

  const { stdout } = await run(["tenants", "export", tenant_id]);
  expect(linesOf(stdout).map((line) => JSON.parse(line))).toEqual(records);
  expect(stdout).not.toMatch(/[\u2028\u202e]/);
  expect(await run(["tenants", "export", "tnt_none"])).toMatchObject({ code: 1, stdout: "" });
});

test("delete asks first, and goes ahead only on a yes or --confirm", async () => {
  const { run, addTenant, env, url } = await openDesk();
  const [first, second, kept] = [await addTenant(), await addTenant(), await addTenant()];
  async function answer(key) {
    const { child, output, ended } = launch(["tenants", "delete", first.tenant_id], {
      ...env,
      NODE_OPTIONS: AS_TERMINAL,
    });
    await expect.poll(() => output.stderr, EVENTUALLY).toContain(`Delete ${first.tenant_id} (Acme)`);
    child.stdin.write(key);
    return (await ended).code;
  }

  const unattended = await run(["tenants", "delete", first.tenant_id], "yes\n");
  expect(unattended).toMatchObject({ code: 1, stderr: expect.stringContaining("Pass --confirm") });
  expect(await answer("\r")).toBe(130);
  expect(await outcome(first.api.auth.me())).toBe("ok");

  expect(await answer("y")).toBe(0);
  expect((await run(["tenants", "delete", second.tenant_id, "--confirm"])).code).toBe(0);
  expect(await query(url, "SELECT id FROM keyward.tenants")).toEqual([{ id: kept.tenant_id }]);
});
