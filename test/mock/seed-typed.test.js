import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { createMock } from "keyward/mock";
import { expect, test } from "vitest";
import { NOW, ownerOf } from "./support.js";

const YAML = readFileSync(new URL("fixtures/seed-v1.yaml", import.meta.url), "utf8");
const stateOf = async (seed) => (await createMock({ seed, now: NOW, randomSeed: 1 })).snapshot();
const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join("");
const KEYS = "version: 1\ntenants:\n  acme:\n    users: { owner: }\n    keys:\n";

test.for([
  ["version: 1", 'version: "1"'],
  ["version: 1", "version: 1.0"],
  ["version: 1", "Version:\u00A01"],
  ["tier: pro", "tier: Pro"],
  ["tier: pro", 'Tier: " PRO "'],
  ["role: editor", "role: Editor"],
  ["kind: service", "kind: SERVICE"],
  ["revoked: true", "revoked: Yes"],
  ["revoked: true", 'revoked: "true"'],
  ["max_lifetime_days: 90", 'maxLifetimeDays: "90"'],
  ["apiKey:", "api_key:"],
  ["[search:query, datasets:read]", "search:query, Datasets:Read"],
  ["[search:query, datasets:read]", "search:query datasets:read"],
  ["datasets: [legal]", "datasets: legal"],
  ["secret: ipto_test_search", 'secret: "ipto_test_search "'],
  ["      spare:", "      spare: { name: , description: }"],
  ["    tier", "\u00A0\u00A0\u00A0\u00A0tier"],
])("%j may be typed as %j", async ([clean, typed]) => {
  expect(YAML).toContain(clean);
  expect(await stateOf(YAML.replace(clean, typed))).toEqual(await stateOf(YAML));
});

test("a seed may come in its Markdown fence, and JSON with comment lines", async () => {
  expect(await stateOf(`\`\`\`yaml\n${YAML}\`\`\`\n`)).toEqual(await stateOf(YAML));
  await expect(stateOf('// Ours\n{ "version": 1,\n// One\n"tenants": 5 }')).rejects.toThrow(
    "line 4: tenants",
  );
});

async function expiryOf(typed) {
  const mock = await createMock({
    seed: `${KEYS}      a:\n        scopes: runs:read\n        expires_at: ${typed}`,
  });
  return (await ownerOf(mock).keys.get(mock.fixtures.acme.keys.a.api_key_id)).expires_at;
}

test.for([
  ...[
    "2031/03/04",
    "2031.3.4",
    "20310304",
    "4 March 2031",
    "March 4, 2031",
    "04-Mar-2031",
    "4th of march 2031",
  ].map((typed) => [typed, "2031-03-04T00:00:00Z"]),
  ["31 Dec 1969", "1969-12-31T00:00:00Z"],
  ["13/04/2031", "2031-04-13T00:00:00Z"],
  ["4/13/2031", "2031-04-13T00:00:00Z"],
  ["04.04.2031", "2031-04-04T00:00:00Z"],
  ["Tue, 04 Mar 2031 09:30:15 GMT", "2031-03-04T09:30:15Z"],
  ["2031-03-04 09:30 +0200", "2031-03-04T07:30:00Z"],
  ["2031-03-04 09:30:00.25+02", "2031-03-04T07:30:00.250Z"],
  ["Sept 4 2031 at 12:05 AM UTC", "2031-09-04T00:05:00Z"],
  ["4 March 2031 1:05pm UTC-05:00", "2031-03-04T18:05:00Z"],
  [Date.parse("2031-03-04"), "2031-03-04T00:00:00Z"],
])("the time %s is %s", async ([typed, meant]) => {
  expect(await expiryOf(typed)).toBe(meant);
});

test.for([
  ["03/04/2031", /line 8: .*expires_at is ambiguous/],
  ["3.4.2031", /is ambiguous/],
  ["4 March 31", /year of two digits/],
  ["30 February 2031", /impossible date/],
  ["13/13/2031", /impossible date/],
  ["2031/03/04 09:30", /no time zone/],
  ["2031-03-04 09:30 CST", /is not a date or time/],
  ["1930348800", /is not a date or time/],
  ["4 Ma 2031", /is not a date or time/],
])("the time %s is refused", async ([typed, message]) => {
  await expect(expiryOf(typed)).rejects.toThrow(message);
});

test.for([
  ["max_lifetime_days: 90", "max_lifetime_days: 1.000", /must be a whole number/],
  ["datasets: [legal]", "datasets:", /datasets must be a list/],
  ["password: 007", "password: #007", /password must be text/],
  ["tier: pro", "tier: pro\n    Tier: free", /line 8: tenants\.acme\.Tier repeats tier/],
])("%j typed as %j is in doubt, and refused", async ([clean, typed, message]) => {
  await expect(stateOf(YAML.replace(clean, typed))).rejects.toThrow(message);
});

test.for(["", "%YAML 1.1\n---\n"])(
  "merges give way to a mapping's own names and to earlier ones (%j)",
  async (head) => {
    const merged = `${head}${KEYS}      a: &a { scopes: runs:read, name: A }
      b: &b { scopes: runs:write, name: B, kind: service }
      c: { name: C, <<: [*a, *b] }`;
    const mock = await createMock({ seed: merged });
    const key = await ownerOf(mock).keys.get(mock.fixtures.acme.keys.c.api_key_id);
    expect(key).toMatchObject({ name: "C", scopes: ["runs:read"], kind: "service" });
  },
);

test("one anchor may be used 5,000 times", async () => {
  const seed = `${KEYS}      first: &reader { scopes: [runs:read] }\n${lines(5000, (at) => `      k${at}: ${at % 2 ? "*reader" : "{ <<: *reader }"}`)}`;
  const mock = await createMock({ seed });
  const { keys } = mock.fixtures.acme;
  expect(Object.keys(keys)).toHaveLength(5001);
  for (const { secret } of [keys.k4998, keys.k4999])
    expect((await mock.verify(secret)).principal.scopes).toEqual(["runs:read"]);
});

test.for([
  [
    "100,000 keys",
    () => KEYS + lines(100_000, (at) => `      k${at}: { scopes: [datasets:read] }`),
    /2,000,000 char/,
  ],
  ["a dense list", () => `tenants: [${"a,".repeat(300_000)}]`, /500,000 YAML tokens/],
  [
    "aliases of aliases",
    () => `a0: &a0 x\n${lines(30, (at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`)}`,
    /1,000,000 values/,
  ],
  [
    "tenants that share their users",
    () =>
      `version: 1\ntenants:\n  t: &t\n    users:\n${lines(300, (at) => `      u${at}:`)}${lines(300, (at) => `  t${at}: *t`)}`,
    /limit of 50,000 entries/,
  ],
  ["deep lists", () => `tenants: ${"[".repeat(200)}${"]".repeat(200)}`, /nested too deeply/],
  ["deeper lists", () => `tenants: ${"[".repeat(20_000)}${"]".repeat(20_000)}`, /nested too deeply/],
])("a file of %s is refused by a stated limit", async ([, seed, message]) => {
  await expect(createMock({ seed: seed() })).rejects.toThrow(message);
});

test("a file of nothing but mistakes is refused within a 256 MB heap, and later errors keep their stacks", async () => {
  const program = `
    const { createMock } = await import(${JSON.stringify(new URL("../../dist/mock.js", import.meta.url))});
    await createMock({ seed: "[" + ",".repeat(490_000) + "]" }).catch((error) => console.log(error.stack));`;
  const flags = ["--max-old-space-size=256", "--input-type=module", "--eval", program];
  const { stdout } = await promisify(execFile)(process.execPath, flags);
  expect(stdout).toMatch(/not valid YAML or JSON at line 1: .*\n +at /);
});

test.for([
  ["expires_at:", /line 8: .*expires_at is blank; write a date, or never/],
  ['expires_at: ""', /expires_at is blank/],
  ["credits: None", /credits is None, which may be a missing value/],
  ["expires_at: None", /expires_at is None/],
  ["expires_at: 3M", /minutes or months/],
  ["secret: ipto_$" + "{KEY}", /secret has a placeholder/],
  ["scoeps:", /scoeps is not a known field; did you mean "scopes"/],
  ["credits:", /credits is blank; write a number, or unlimited/],
  ["credits: { limit: }", /credits\.limit must be a whole number/],
  ["requests_per_minute:", /requests_per_minute is blank/],
  ["secret: $" + "{AGENT_KEY}", /secret has a placeholder/],
  ["metadata: { company: Acme, Inc }", /a comma cuts in two at line 8/],
  ["name: a\0b", /NUL character \(a zero byte\) at line 8/],
])("a key with %j is refused with its cause", async ([line, message]) => {
  await expect(stateOf(`${KEYS}      a:\n        scopes: runs:read\n        ${line}\n`)).rejects.toThrow(
    message,
  );
});

const routeWith = (field) =>
  `version: 1\ntenants: {}\nroutes:\n  - pattern: GET /a\n    optional: true\n    ${field}\n`;

test.for([
  ["body: { total: 1,500 }", /a comma cuts in two at line 6/],
  ["body: { total: 1,500.25, id: 1 }", /a comma cuts in two/],
  ["body: { a: 1, b:2 }", /Put a space after each colon/],
  ["body: [10,000]", /a comma cuts in two/],
  ['scopes: ","', /scopes must be a list/],
])("a route with %j is refused", async ([field, message]) => {
  await expect(stateOf(routeWith(field))).rejects.toThrow(message);
});

test.for([
  [
    '{ total: "1,500", rest: , ids: [10,200, 30,400] }',
    '{"total":"1,500","rest":null,"ids":[10,200,30,400]}',
  ],
  [
    "{ id: +12345678901234567890, ids: [-9007199254740993, 1.5] }",
    '{"id":12345678901234567890,"ids":[-9007199254740993,1.5]}',
  ],
])("the body %s is sent as %s", async ([body, sent]) => {
  const mock = await createMock({ seed: routeWith(`body: ${body}`) });
  const response = await mock.fetch(`${mock.baseUrl}/a`);
  expect([response.headers.get("content-type"), await response.text()]).toEqual(["application/json", sent]);
});
