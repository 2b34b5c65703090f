// What each column of a key file makes of the values that other systems write.
import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { KeyFile } from "../../mock-server/command/import/key-file.js";

const digest = (encoding) => createHash("sha256").update("secret").digest(encoding);
const HASH = digest("hex");
const OPTIONS = { tenant: "tnt_1", scopes: ["runs:read"], utc: true };

const open = (content) => new KeyFile(Buffer.from(content), OPTIONS);
const csvCell = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const csv = (row) => `hash,${Object.keys(row)}\n${HASH},${Object.values(row).map(csvCell)}\n`;
const json = (row) => JSON.stringify({ hash: HASH, ...row });

/** The key of a file with one row, or what is wrong with that row. */
function outcome(content) {
  const { keys, badRows } = open(content);
  const { at, ...key } = keys.get(HASH) ?? {};
  return badRows[0]?.problem ?? key;
}

const DEFAULT_KEY = outcome(json({}));
const LIMITING = [
  "scopes",
  "dataset_ids",
  "dataset_access_mode",
  "tenant_id",
  "expires_at",
  "revoked_at",
  "enabled",
  "credits",
  "requests_per_minute",
];
const HARMLESS = ["name", "key_prefix", "metadata", "credits_refill"];
const NULL_LIKE = ["[]", "{}", "None", "nil", "N/A", "#N/A", "-", "—", '""', "undefined", "NaN", "(null)"];

describe.for([
  ["CSV", csv],
  ["JSON", json],
])("in %s", ([, write]) => {
  test.for([...LIMITING, ...HARMLESS])("a database's null in %s counts as left out", (column) => {
    for (const value of ["NULL", "null", "\\N"])
      expect(outcome(write({ [column]: value }))).toEqual(DEFAULT_KEY);
  });

  test.for(LIMITING)("None, N/A and the like in %s are refused", (column) => {
    for (const value of NULL_LIKE)
      expect([value, outcome(write({ [column]: value }))]).toEqual([
        value,
        expect.stringMatching(`^${column} `),
      ]);
  });

  test.for(HARMLESS)("None, N/A and the like in %s are not taken for a value", (column) => {
    for (const value of NULL_LIKE) expect(outcome(write({ [column]: value }))).toEqual(DEFAULT_KEY);
  });

  test.for([...LIMITING, ...HARMLESS])("a placeholder in %s is refused", (column) => {
    const bare = ["name", "key_prefix"].includes(column) ? [] : ["$MY_VAR", "%VAR%", "<your value>"];
    for (const value of [`\${VAR}`, "{{ var }}", ...bare])
      expect(outcome(write({ [column]: value }))).toContain(`${column} has a placeholder`);
  });

  test.for([
    ...["[ ]", '[""]', "[null]", "{NULL}", ",", '"[]"'].flatMap((empty) => [
      ["dataset_ids", empty, "lists nothing"],
      ["scopes", empty, "the key has none"],
    ]),
    ["scopes", '{"search": []}', "the key has none"],
    ["scopes", '{ "search": null }', "the key has none"],
    ["scopes", '"{}"', "the key has none"],
    ...["0", "-1", "0000-00-00 00:00:00", "0001-01-01T00:00:00Z", "1970-01-01 01:00:00", "-infinity"].flatMap(
      (zero) => [
        ["expires_at", zero, "is a zero date"],
        ["revoked_at", zero, "is a zero date"],
      ],
    ),
    ["revoked_at", "9999-12-31 23:59:59", "is in the year 9999"],
    ["revoked_at", "forever", "is not a date"],
    ["credits", "-1", "is negative"],
    ["requests_per_minute", "-1", "is negative"],
    ["requests_per_minute", "0", "1 or more"],
    ["metadata", '"gold"', "must be a JSON object"],
  ])("%s of %s is refused", ([column, value, problem]) => {
    expect(outcome(write({ [column]: value }))).toContain(problem);
  });

  test.for([
    [{ credits: "0" }, { input: { credits: { limit: 0 } } }],
    [{ expires_at: "infinity" }, { expiresAt: null }],
    [{ expires_at: "9999-12-31" }, { expiresAt: Date.UTC(9999, 11, 31) }],
    [{ deleted_at: "infinity" }, { revokedAt: null }],
    ...["Nan", "NA", "<internal>", "$BTC"].map((name) => [{ name }, { input: { name } }]),
    [
      { credits: "1’000", credits_refill: "Monthly" },
      { input: { credits: { limit: 1000, refill: "month" } } },
    ],
    [{ credits: "unlimited", credits_refill: "never", requests_per_minute: "Infinity" }, DEFAULT_KEY],
    [{ enabled: "f" }, { suspended: true }],
    [{ permissions: '{ "search": ["query"], "runs": [] }' }, { input: { scopes: ["search:query"] } }],
    [{ permissions: JSON.stringify('{"search":["query"]}') }, { input: { scopes: ["search:query"] } }],
    [{ dataset_ids: '{"a",NULL}' }, { input: { dataset_access_mode: "allow_list", dataset_ids: ["a"] } }],
    ...["allow_list", "all_available"].map((mode) => [
      { dataset_ids: "[]", dataset_access_mode: mode },
      { input: { dataset_access_mode: mode, dataset_ids: [] } },
    ]),
    [
      { dataset_ids: "NULL", dataset_access_mode: "allow_list" },
      { input: { dataset_access_mode: "allow_list" } },
    ],
  ])("%j is read", ([row, key]) => {
    expect(outcome(write(row))).toMatchObject(key);
  });
});

test.for(["dataset_ids", "scopes"])("an empty array, object or string in %s is not a blank", (column) => {
  const refused = expect.stringMatching(`^${column} `);
  for (const empty of [[], {}, "", [null]]) expect(outcome(json({ [column]: empty }))).toEqual(refused);
  expect(outcome(`hash,${column}\n${HASH},""\n`)).toEqual(refused);

  expect(outcome(json({ [column]: null }))).toEqual(DEFAULT_KEY);
  expect(outcome(`hash,name,${column}\n${HASH},"",\n`)).toEqual(DEFAULT_KEY);
  expect(outcome(`"hash","${column}"\n"${HASH}",""\n`)).toEqual(DEFAULT_KEY);
});

test("a key that reaches every dataset because of a blank is noted", () => {
  const noted = (row) => open(csv(row)).blankDatasetRows;
  expect(noted({ dataset_ids: "" })).toEqual([2]);
  expect(noted({ dataset_ids: "", dataset_access_mode: "all_available" })).toEqual([]);
  expect(noted({ name: "No such column" })).toEqual([]);
});

describe("metadata", () => {
  const SOURCE =
    String.raw`{"id": 12345678901234567890, "owner": {"ids": [-9007199254740993, 1], "note": "a \", b: ]"},
    "ratio": 0.12345678901234567890, "huge": 1e400, "round": 1000000000000000000000, "plain": [1.50, 1e3], "on": true}`.replace(
      "\n",
      "",
    );
  const STORED = {
    id: "12345678901234567890",
    owner: String.raw`{"ids":[-9007199254740993,1],"note":"a \", b: ]"}`,
    ratio: "0.12345678901234567890",
    huge: "1e400",
    round: "1000000000000000000000",
    plain: "[1.5,1000]",
    on: "true",
  };
  const inJson = `{"hash": "${HASH}", "metadata": ${SOURCE}}`;

  test.for([
    ["in CSV", csv({ metadata: SOURCE })],
    ["in JSON Lines", inJson],
    ["in a JSON array", `[\n${inJson}\n]`],
    ["as a string in JSON", json({ metadata: SOURCE })],
    ["stringified twice, in CSV", csv({ metadata: JSON.stringify(SOURCE) })],
    ["stringified twice, in JSON", json({ metadata: JSON.stringify(SOURCE) })],
  ])("keeps every digit %s", ([, content]) => {
    expect(outcome(content).input.metadata).toEqual(STORED);
  });

  test("is left out if it is a stringified null", () => {
    expect(outcome(csv({ metadata: '"null"' }))).toEqual(DEFAULT_KEY);
  });
});

test("a long number is not rounded in a name, or into a limit", () => {
  expect(outcome(`{"hash": "${HASH}", "name": 12345678901234567890}`).input.name).toBe(
    "12345678901234567890",
  );
  expect(outcome(`{"hash": "${HASH}", "credits": 5.0000000000000000001}`)).toContain("whole number");
});

test("of two values for one field, neither is dropped", () => {
  expect(() => open(`{"hash": "${HASH}", "expires_at": "2031-03-24", "expires_at": "never"}`)).toThrow(
    'two columns named "expires_at"',
  );
  expect(outcome(`{"hash": "${HASH}", "enabled": false, "enabled": null}`).suspended).toBe(true);
  expect(() => open(csv({ deleted_at: "", deleted_at_m: "1700000000000" }))).toThrow(
    "another column is read as revoked_at",
  );
});

test("Unkey's table is read with all of its columns", () => {
  const file = open(
    `pk,id,key_auth_id,hash,start,workspace_id,for_workspace_id,name,owner_id,identity_id,meta,expires,created_at_m,updated_at_m,deleted_at_m,refill_day,refill_amount,last_refill_at,enabled,remaining_requests,environment,last_used_at,pending_migration_id
7,key_1,ks_1,${digest("base64")},acme_3Z,ws_1,NULL,Billing,NULL,id_1,{},2031-03-24 09:00:00.000,1700000000000,NULL,1710000000000,NULL,NULL,NULL,1,0,NULL,0,NULL\n`,
  );
  expect(file.keys.get(HASH)).toMatchObject({
    prefix: "acme_3Z",
    input: { name: "Billing", credits: { limit: 0 } },
    expiresAt: Date.UTC(2031, 2, 24, 9),
    revokedAt: 1710000000000,
    suspended: false,
  });
  expect(file.leftBehind).toContain("pk");
});

test.for(["dataset_ids", "scopes"])("spaces in %s are an empty list, as an empty string is", (column) => {
  const read = (cell) => open(JSON.stringify({ hash: HASH, [column]: cell }));
  expect(read(" ").badRows).toEqual([{ at: 1, problem: read("").badRows[0].problem }]);
});
