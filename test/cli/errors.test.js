import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createClient } from "keyward";
import { expect, onTestFinished } from "vitest";
import { explain } from "../../src/cli/explain.js";
import { test } from "./harness.js";

test("--version and help go to stdout", async ({ user }) => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));
  expect((await user.ok("--version")).stdout).toBe(`${version}\n`);
  expect((await user.ok("--help")).stdout).toContain("Exit codes:");
  expect((await user.ok("help robots tokens create")).stdout).toContain(
    "Examples:\n  keyward robots tokens create",
  );
  expect(await user.run("keys")).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining("rotate"),
  });
});

test.for([
  ["kyes list", "Did you mean keys?"],
  ["help keys lsit", "Did you mean list?"],
  ["keys delete key_1", "Did you mean revoke?"],
  ["keys create --nmae x", "Did you mean --name?"],
  ["keys list --json", "Did you mean --output json?"],
  ["keys revoke key_1 --confirm=no", "--confirm takes no value"],
  ["keys create --name Search Bot", "Quote a value that has spaces"],
  ["sessions list key_1", "Put --key before an id"],
  ["drill -- python3 agent.py", "Did you mean keyward-server drill?"],
  ["keys grant --dataset dset_legal_001", "Missing required argument 'key-id'"],
  ["robots create --name r --role admin", "--role must be one of: viewer, member"],
])("`%s` gets a pointer", async ([args, pointer], { owner }) => {
  expect(await owner.fails(2, args)).toContain(pointer);
});

test.for([
  "login --pasword=hunter2",
  "login -phunter2",
  "login owner@example.com hunter2",
  "login --password-stdin=hunter2",
  "ipto_hunter2",
  "whoami --output hunter2",
  "keys show ipto_hunter2_0123456789abcdef0123456789abcdef",
])("`%s` repeats no secret, and sends none", async (args, { owner, server }) => {
  expect(await owner.fails(2, args)).not.toContain("unter2");
  expect(await server.control("requests")).toEqual([]);
});

test("a rate limit is waited out aloud, unless the wait is long", async ({ owner, server }) => {
  await server.control("faults", { status: 429, retryAfter: 1 });
  const { stdout, stderr } = await owner.ok("whoami -o json");
  expect(JSON.parse(stdout).role).toBe("owner");
  expect(stderr).toContain("The rate limit is spent. Trying again in 1 s");
  await server.control("faults", { status: 429, retryAfter: 3600 });
  await owner.fails(8, "whoami");
});

test("Ctrl-C ends a wait, and warns of a change already sent", async ({ owner, server }) => {
  await server.control("faults", { status: 503, retryAfter: 59 });
  const { child, see, done } = owner.start("datasets create --name x");
  await see("Trying again in 59 s");
  child.kill("SIGINT");
  expect(await done).toMatchObject({
    signal: "SIGINT",
    stderr: expect.stringContaining("whether it took effect"),
  });
});

test("a lost answer makes one key, with a working secret", async ({ owner, server }) => {
  await server.control("faults", { operation: "createApiKey", drop: "response" });
  const { secret } = await owner.json("keys create --name once --scopes runs:read");
  expect((await server.owner.keys.list().all()).filter(({ name }) => name === "once")).toHaveLength(1);
  expect((await server.owner.as({ apiKey: secret }).auth.me()).scopes).toEqual(["runs:read"]);
});

test("a failing server gives its request id", async ({ owner, server }) => {
  await server.control("faults", { status: 500, times: "always" });
  expect(await owner.fails(9, "whoami")).toMatch(/request req_\w+/);
});

test("another kind of server is not taken for a missing key", async ({ owner }) => {
  const site = createServer((_, response) => response.writeHead(404).end("<h1>Nothing here</h1>"));
  await once(site.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => site.close());
  const line = await owner.fails(9, `keys show key_1 --url http://127.0.0.1:${site.address().port}`);
  expect(line).toContain("is not Keyward's. Check --url");
});

test("the console's address is not taken for the server's", async ({ owner, server }) => {
  expect(await owner.fails(3, `keys list --url ${server.url}/console/`)).toContain("Leave out /console");
});

// Node cannot make a certificate, so this starts from the error that its fetch gives for one.
test.for(["DEPTH_ZERO_SELF_SIGNED_CERT", "UNABLE_TO_VERIFY_LEAF_SIGNATURE"])(
  "%s says how to trust a private CA",
  async (code) => {
    const url = "https://auth.example.com";
    const cause = Object.assign(new Error("The certificate is not trusted."), { code });
    const fetch = () => Promise.reject(new TypeError("fetch failed", { cause }));
    const client = createClient({ baseUrl: url, apiKey: "ipto_any", retries: 0, fetch });
    const failure = await client.auth.me().catch((error) => explain(error, { url }));
    expect(failure).toMatchObject({
      kind: "unavailable",
      message: expect.stringContaining("NODE_EXTRA_CA_CERTS"),
    });
  },
);

test("a reader that leaves early changes no exit code", async ({ owner }) => {
  const unread = (args) => {
    const { child, done } = owner.start(args);
    child.stdout.destroy();
    return done;
  };
  expect(await unread("keys list")).toMatchObject({ code: 0, stderr: "" });
  expect(await unread("keys review --check")).toMatchObject({ code: 10 });
});

test("output that cannot be written is a failure", async ({ owner }) => {
  owner.write("credentials.json", "");
  const readOnly = openSync(owner.file, "r");
  onTestFinished(() => closeSync(readOnly));
  expect(await owner.fails(1, "keys list", { stdout: readOnly })).toContain("could not be written");
});
