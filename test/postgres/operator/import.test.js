import { hashSecret } from "keyward/server";
import { expect, test } from "vitest";
import { query } from "../support/databases.js";
import { A_KEY, launch } from "../support/servers.js";
import { holding, untilBlocked } from "../support/stores.js";
import { linesOf, openDesk, resultOf, saved } from "./support.js";

const jsonLines = (rows) =>
  saved(
    "keys.jsonl",
    rows
      .map(({ secret, ...row }) =>
        JSON.stringify({ hash: hashSecret(secret), scopes: ["search:query"], ...row }),
      )
      .join("\n"),
  );
const many = (count) => Array.from({ length: count }, (_, at) => ({ secret: `old_${at}` }));

async function setUp() {
  const desk = await openDesk();
  const tenant = await desk.addTenant();
  const importArgs = (rows) => ["import-keys", jsonLines(rows), "--tenant", tenant.tenant_id, "--json"];
  const tables = ["keys", "secrets", "audit_events"].map(
    (name) => `(SELECT json_agg(t ORDER BY id) FROM keyward.${name} t) AS ${name}`,
  );
  return {
    ...desk,
    ...tenant,
    importArgs,
    importRows: (rows, ...flags) => desk.run([...importArgs(rows), ...flags]),
    stored: () => query(desk.url, `SELECT ${tables}`),
  };
}

test("imported keys work as they did, and those that were dead stay dead", async () => {
  const { importRows, backend, api, addTenant } = await setUp();
  const other = await addTenant();
  const { dataset_id } = await api.datasets.create({ name: "papers" });
  const limits = {
    dataset_ids: [dataset_id],
    credits: 5,
    requests_per_minute: 7,
    metadata: { plan: "gold" },
  };
  const rows = [
    { secret: "old_live", name: "Billing", key_prefix: "old_l", expires_at: "2999-01-31", ...limits },
    { secret: "old_other", tenant_id: other.tenant_id },
    { secret: "old_expired", expires_at: "2001-01-31" },
    { secret: "old_revoked", deleted_at: "2001-01-31" },
    { secret: "old_disabled", enabled: false },
  ];
  expect(resultOf(await importRows(rows))).toEqual({ dry_run: false, added: 5, unusable: 3, unchanged: 0 });

  const verdicts = await Promise.all(
    rows.map(({ secret }) => backend.verify(secret, { scopes: ["search:query"] })),
  );
  expect(verdicts).toMatchObject([
    {
      credits: { remaining: 4 },
      rate_limit: { limit: 7 },
      principal: { dataset_ids: [dataset_id], metadata: { plan: "gold" } },
    },
    { principal: { tenant_id: other.tenant_id } },
    { code: "credential_expired" },
    { code: "credential_revoked" },
    { code: "credential_suspended" },
  ]);
  expect((await api.keys.list({ q: "OLD_L" })).data).toMatchObject([
    { name: "Billing", expires_at: "2999-01-31T00:00:00Z" },
  ]);
  expect((await api.audit.list({ type: "key.imported" })).data).toMatchObject([
    { actor_id: null, details: { count: "4" } },
  ]);
});

test("an empty list of datasets never reaches a dataset by default, and a blank one is warned of", async () => {
  const { importRows, backend, api } = await setUp();
  const { dataset_id } = await api.datasets.create({ name: "papers" });
  const refused = await importRows([{ secret: "old_none", dataset_ids: [] }]);
  expect([refused.code, refused.stderr]).toEqual([
    1,
    expect.stringContaining("line 1: dataset_ids lists nothing"),
  ]);

  const rows = [
    { secret: "old_none", dataset_ids: [], dataset_access_mode: "allow_list" },
    { secret: "old_all", dataset_ids: [], dataset_access_mode: "all_available" },
    { secret: "old_blank", dataset_ids: null },
  ];
  expect((await importRows(rows)).stderr).toContain("dataset_ids is blank for 1 key, first on line 3.");
  const verdicts = await Promise.all(
    rows.map(({ secret }) => backend.verify(secret, { dataset: dataset_id })),
  );
  expect(verdicts).toMatchObject([{ code: "dataset_denied" }, { valid: true }, { valid: true }]);
});

test("a dry run and a repeat change nothing, even for a key that was revoked or rotated since", async () => {
  const { importRows, stored, api } = await setUp();
  const empty = await stored();
  expect(resultOf(await importRows(many(1500), "--dry-run"))).toMatchObject({ dry_run: true, added: 1500 });
  expect(await stored()).toEqual(empty);

  expect((await importRows(many(1500))).stderr).toBe("Imported 1,000 of 1,500 keys\n");
  const [first, second] = (await api.keys.list()).data;
  await api.keys.revoke(first.api_key_id);
  await api.keys.rotate(second.api_key_id, { grace_seconds: 0 });
  const full = await stored();
  expect(resultOf(await importRows(many(1500)))).toMatchObject({ added: 0, unchanged: 1500 });
  expect(await stored()).toEqual(full);
});

test("one run names each bad row, whether the file or the database shows it, and adds nothing", async () => {
  const { importRows, stored, api, addTenant, backend, session_token } = await setUp();
  const [other, suspended] = [await addTenant(), await addTenant()];
  await backend.admin.suspendTenant(suspended.tenant_id);
  await api.tenant.update({ key_policy: { require_expiry: true } });
  const cases = [
    [{ hash: "hunter2" }, "hash must be the key's SHA-256"],
    [{ scopes: ["serach:query"] }, 'did you mean "search:query"?'],
    [{ expires_at: null }, "required by this tenant's key policy"],
    [{ secret: (await other.api.keys.create(A_KEY)).secret }, "already that of another tenant's key"],
    [{ secret: session_token }, "or of a token"],
    [{ tenant_id: "tnt_none" }, "is not the id of a tenant"],
    [{ tenant_id: suspended.tenant_id }, "resume it first"],
    [
      { dataset_ids: [(await other.api.datasets.create({ name: "theirs" })).dataset_id] },
      "not a dataset of this tenant",
    ],
    [{ scopes: ["keys:write"], credits: 5 }, "unlimited successor"],
    [{ requests_per_minute: 1001 }, "must be at most 1000"],
  ];
  const before = await stored();
  const rows = [{}, ...cases.map(([row]) => row)].map((row, at) => ({
    secret: `old_${at}`,
    expires_at: "2999-01-31",
    ...row,
  }));
  const { code, stdout, stderr } = await importRows(rows);

  expect([code, stdout]).toEqual([1, ""]);
  const lines = linesOf(stderr);
  expect(lines.pop()).toContain("has 10 bad rows. Nothing was imported.");
  expect(lines.map((line) => Number(/, line (\d+):/.exec(line)[1]))).toEqual(cases.map((_, at) => at + 2));
  expect(lines).toEqual(cases.map(([, message]) => expect.stringContaining(message)));
  expect(stderr).not.toContain("hunter2");
  expect(await stored()).toEqual(before);
});

test("the keys of over 1,000 tenants are refused in one line", async () => {
  const { importRows } = await setUp();
  const { code, stderr } = await importRows(
    many(1001).map((row, at) => ({ ...row, tenant_id: `tnt_${at}` })),
  );
  expect(code).toBe(1);
  expect(linesOf(stderr)).toEqual([
    "error: One import takes the keys of 1,000 tenants at most. Split the file.",
  ]);
});

test("a bad last row, a quota, or a kill undoes the batches that were already written", async () => {
  const { importRows, importArgs, stored, url, env } = await setUp();
  const before = await stored();
  expect((await importRows([...many(1500), { secret: "last", scopes: ["nothing"] }])).stderr).toContain(
    "line 1501",
  );
  const config = saved("keyward.yaml", "version: 1\nquotas: { enterprise: { keys: 1499 } }");
  for (const flags of [[], ["--dry-run"]]) {
    const { code, stderr } = await importRows(many(1500), "--config", config, ...flags);
    expect(code).toBe(1);
    expect(linesOf(stderr).at(-1)).toMatch(/^error: \w+ would pass the quota of 1499 keys/);
  }

  const blocker = await holding(url, "LOCK keyward.audit_events IN SHARE MODE");
  const { child, ended } = launch(importArgs(many(1500)), env);
  await untilBlocked(url, 1);
  child.kill("SIGKILL");
  await ended;
  await blocker.commit();
  expect(await stored()).toEqual(before);
  expect(resultOf(await importRows(many(1499), "--config", config)).added).toBe(1499);
});

test("while an import writes, its tenant can revoke a key, and deleting the tenant waits for it", async () => {
  const { importRows, run, url, api, tenant_id } = await setUp();
  const { api_key_id } = await api.keys.create(A_KEY);
  // The import stops at its last row, until it knows whether this one is kept.
  const blocker = await holding(
    url,
    `INSERT INTO keyward.secrets (id, kind, credential_id, generation) VALUES ('${hashSecret("old_1499")}', 'key', '${api_key_id}', 0)`,
  );
  const importing = importRows(many(1500));
  await untilBlocked(url, 1);
  expect((await api.keys.revoke(api_key_id)).status).toBe("revoked");

  const deleting = run(["tenants", "delete", tenant_id, "--confirm"]);
  await untilBlocked(url, 2);
  await blocker.rollBack();
  expect([resultOf(await importing).added, (await deleting).code]).toEqual([1500, 0]);
  expect(await query(url, "SELECT id FROM keyward.keys UNION ALL SELECT id FROM keyward.secrets")).toEqual(
    [],
  );
});

test("two imports of one file at once add each key once", async () => {
  const { importRows } = await setUp();
  const results = await Promise.all([importRows(many(1200)), importRows(many(1200))]);
  expect(results.map((result) => resultOf(result).added).sort()).toEqual([0, 1200]);
});
