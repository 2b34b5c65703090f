import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { describeBadRows } from "../../mock-server/command/import/bad-rows.js";
import { KeyFile } from "../../mock-server/command/import/key-file.js";

// This secret's hash has + and / in base64.
const digest = (encoding) => createHash("sha256").update("secret").digest(encoding);
const HEX = digest("hex");
const OTHER = createHash("sha256").update("other").digest("hex");
const CLEAN = `hash,name,scopes,expires_at
${HEX},"Café ""€"", west",datasets:read search:query,2031-03-24
${OTHER},Plain,runs:read,
`;
const MEANT = [
  [HEX, 'Café "€", west', ["datasets:read", "search:query"], Date.UTC(2031, 2, 24)],
  [OTHER, "Plain", ["runs:read"], null],
];
const asObjects = MEANT.map(([hash, name, scopes, expiresAt]) => ({ hash, name, scopes, expiresAt }));

const open = (content, options) => new KeyFile(Buffer.from(content), { tenant: "tnt_1", ...options });

function read(content, options) {
  const { keys, badRows } = open(content, options);
  expect(badRows).toEqual([]);
  return [...keys.values()].map(({ hash, input, expiresAt }) => [hash, input.name, input.scopes, expiresAt]);
}

const separatedBy = (mark) => CLEAN.replace(/,(?! west)/g, mark);
const IN_CODE_PAGE = Buffer.from(CLEAN.replace("€", "\x80"), "latin1");

test.for([
  ["clean", CLEAN],
  ["with a byte-order mark and CRLF", `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`],
  ["with no last line end", CLEAN.trim()],
  ["as Excel's Unicode text", Buffer.from(`\uFEFF${separatedBy("\t")}`, "utf16le")],
  ...[
    ["with", "\uFEFF"],
    ["without", ""],
  ].flatMap(([word, mark]) => [
    [`as UTF-16LE ${word} a byte-order mark`, Buffer.from(mark + CLEAN, "utf16le")],
    [`as UTF-16BE ${word} a byte-order mark`, Buffer.from(mark + CLEAN, "utf16le").swap16()],
    [`as UTF-16 JSON ${word} a byte-order mark`, Buffer.from(mark + JSON.stringify(asObjects), "utf16le")],
  ]),
  ["with semicolons and sep=", `sep=;\n${separatedBy(";")}`],
  ["in a code page that is named", IN_CODE_PAGE, { encoding: "windows-1252" }],
  ["in UTF-8, though a code page is named", CLEAN, { encoding: "windows-1252" }],
  ["with a title, empty rows and empty columns", `Our keys,,\n\n${CLEAN.replaceAll("\n", ",,\n,,,,\n")}`],
  ["with a header as people write one", CLEAN.replace(/.*/, " Key Hash ,NAME,Scopes,Expires At")],
  ["with spaces around its cells", separatedBy(" , ")],
  ["twice, end to end", CLEAN + CLEAN],
  [
    "with a column that is ignored",
    CLEAN.replace("_at", "_at,Region").replace("-24", "-24,call"),
    { ignore: ["region"] },
  ],
  ["with a column of remarks", CLEAN.replace("_at", "_at,Remarks").replace("-24", "-24,call")],
  ["with scopes from a flag", CLEAN.replace("runs:read", ""), { scopes: ["runs:read"] }],
  ["as JSON Lines", asObjects.map((row) => `${JSON.stringify(row)}\r\n\r\n`).join("")],
  ["in a code fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ["as JSON under a comment", `// Our keys\n${JSON.stringify(asObjects, null, 2)}`],
  ["as UTF-16 without a byte-order mark, under a title", Buffer.from(`Ключи\n${CLEAN}`, "utf16le")],
  ["as a JSON array", JSON.stringify(asObjects, null, 2)],
])("a file is read %s", ([, content, options]) => {
  expect(read(content, options)).toEqual(MEANT);
});

test.for([
  ...[
    HEX.toUpperCase(),
    `\\x${HEX}`,
    `sha256:${HEX}`,
    digest("base64"),
    digest("base64url"),
    `'${digest("base64")}`,
  ].map((hash) => [HEX, hash]),
  ...[
    '"datasets:read, search:query"',
    "datasets:read;search:query",
    '"[""datasets:read"",""search:query""]"',
    '"{datasets:read,search:query}"',
    '"{""datasets"":[""read""],""search"":[""query""]}"',
  ].map((scopes) => ["datasets:read search:query", scopes]),
  ...[
    "24/03/2031",
    "3/24/2031",
    "24 March 2031",
    "2031-03-24 01:00:00+01",
    "1932076800",
    "1932076800000",
  ].map((time) => ["2031-03-24", time]),
  ["2031-03-24", "2031-03-24 00:00:00.000", { utc: true }],
  ...["never", "NULL", "\\N"].map((none) => ["runs:read,", `runs:read,${none}`]),
])("%s may be written %s", ([clean, written, options]) => {
  expect(read(CLEAN.replace(clean, written), options)).toEqual(MEANT);
});

test.for([
  [HEX, HEX.slice(1), "hash must be the key's SHA-256"],
  [HEX, "#NAME?", "took it for a formula"],
  [HEX, "", "hash is missing"],
  ["2031-03-24", "03/04/2031", "expires_at is ambiguous"],
  ["2031-03-24", "2031-02-30", "expires_at is an impossible date"],
  ["2031-03-24", "2031-03-24 09:00", "pass --utc"],
  ["2031-03-24", "47931", "a spreadsheet's number"],
  ["2031-03-24", "1.93208E+12", "a spreadsheet's number"],
  ["datasets:read search", "datasets:read,search", "more cells than the header"],
  ["datasets:read search:query", "", "pass --scopes"],
  ["west", "x".repeat(200), "name must have at most 200 characters"],
  ['west"', "west", "a quote that is not closed"],
])("%s written as %s is a bad row", ([clean, written, problem]) => {
  expect(open(CLEAN.replace(clean, written)).badRows).toEqual([
    { at: 2, problem: expect.stringContaining(problem) },
  ]);
});

test.for([
  ["day-first", Date.UTC(2031, 3, 3, 9)],
  ["month-first", Date.UTC(2031, 2, 4, 9)],
])("--dates %s settles an ambiguous date", ([dates, time]) => {
  expect(read(CLEAN.replace("2031-03-24", "3/4/2031 9:00"), { dates, utc: true })[0][3]).toBe(time);
});

test("many rows on end with one problem are named as a range", () => {
  const { badRows } = open(`hash,scopes\n${`${HEX},\n`.repeat(50)}bad,\nbad,\n`);
  expect(describeBadRows(badRows, "line").map((line) => line.split(":")[0])).toEqual([
    "lines 2 to 51",
    "line 52",
    "line 53",
  ]);
});

test("a quote that is left open does not swallow the next row", () => {
  const { keys, badRows } = open(`hash,name,scopes\n${HEX},"open,runs:read\n${OTHER},closed",runs:read\n`);
  expect([keys.size, badRows]).toEqual([0, [{ at: 2, problem: expect.stringContaining("not closed") }]]);
});

test.for([
  ["as it is", `${OTHER},First,runs:read,`],
  ["with another delimiter", `First;${digest("base64")};runs:read`],
  ["with a quote left open", `"${OTHER},First`],
  ["with a hash that is cut short", `${OTHER.slice(4)},First,runs:read,`],
])("a key's row above the header, %s, is a bad row", ([, row]) => {
  expect(open(`Our keys\n${row}\n${CLEAN}`).badRows).toEqual([
    { at: 2, problem: "It is a key's row above the header. Move it below line 3." },
  ]);
});

test("an empty cell between tabs stays in its column", () => {
  const rows = read(`name\thash\tprefix\tscopes\n\t"${HEX}"\t\truns:read\n`);
  expect(rows).toEqual([[HEX, "Imported key", ["runs:read"], null]]);
});

test("a bad row is named by the line that it starts on", () => {
  const rows = [
    `${HEX},"two\nlines",runs:read`,
    "",
    'bad,"and\nthis",runs:read',
    `${HEX},again,runs:read`,
    `${OTHER},cut`,
  ];
  expect(open(`Title\nhash,name,scopes\n${rows.join("\n")}`).badRows).toEqual([
    { at: 6, problem: expect.stringContaining("hash must be") },
    { at: 8, problem: "hash is also on line 3, with other values." },
    { at: 9, problem: expect.stringContaining("Is the file whole?") },
  ]);
  expect(open(`${JSON.stringify(asObjects[0])}\n\n{"hash": hunter2}\n`).badRows).toEqual([
    { at: 3, problem: "It is not a JSON object on a line of its own." },
  ]);
});

test.for([
  ["nothing", "\n", "It is empty"],
  ["only a header", "hash,name\n", "It has no rows"],
  ["no header", CLEAN.replace(/.*\n/, ""), "no header with a hash column"],
  ["secrets where hashes should be", CLEAN.replace("hash", "key"), "no header with a hash column"],
  ["a misspelt column", CLEAN.replace("expires_at", "expries_at"), 'did you mean "expires_at"?'],
  ["a column twice", CLEAN.replace("name", "scopes"), 'two columns named "scopes"'],
  ["a column without a name", CLEAN.replace("expires_at", ""), "a column that has no name"],
  ["a code page", IN_CODE_PAGE, "--encoding windows-1252"],
  ["a NUL", CLEAN.replace("Plain", "Pl\0ain"), "NUL character (a zero byte) at line 3"],
  ["a NUL in UTF-16", Buffer.from(CLEAN.replace("Plain", "\0"), "utf16le"), "NUL character"],
  [
    "a NUL in a code page",
    Buffer.concat([IN_CODE_PAGE, Buffer.of(0)]),
    "NUL character",
    { encoding: "windows-1252" },
  ],
  ["a trailing comma", `[\n{"name": ",]"},\n]`, "On line 2 it has a comma before a closing bracket"],
  ["Python's NaN", `[\n{"name": "a"},\n{"credits": NaN}]`, "On line 3 it has NaN"],
  ["a workbook", "PK\x03\x04", "Save the sheet as CSV"],
])("a file with %s is refused whole", ([, content, message, options]) => {
  expect(() => open(content, options)).toThrow(message);
});

test("a secret is not stored in the clear as its own prefix, or as better-auth's unhashed key", () => {
  expect(open(`hash,scopes,prefix\n${HEX},runs:read,secret\n`).badRows).toHaveLength(1);
  const unhashed = digest("base64url");
  expect(open(`key,start,scopes\n${unhashed},${unhashed.slice(0, 6)},runs:read\n`).badRows).toHaveLength(1);
});

test("a row of Unkey's table keeps its limits, and what is left behind is named", () => {
  const file = open(
    `id\tkey_auth_id\thash\tstart\tname\tmeta\texpires\tdeleted_at\trefill_amount\tenabled\tremaining_requests
key_1\tks_1\t${digest("base64")}\tacme_3Z\tNULL\t{"seats":3}\t2031-03-24 09:00:00.000\tNULL\tNULL\t0\t40\n`,
    { utc: true, scopes: ["runs:read"] },
  );
  expect(file.keys.get(HEX)).toMatchObject({
    prefix: "acme_3Z",
    input: { name: "Imported key", metadata: { seats: "3" }, credits: { limit: 40 } },
    expiresAt: Date.UTC(2031, 2, 24, 9),
    revokedAt: null,
    suspended: true,
  });
  expect([...file.leftBehind]).toEqual(["id", "key_auth_id"]);
});
