import { expect } from "vitest";
import { OWNER, test } from "./harness.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test.for([
  ["nothing unusual", (line) => `${line}\n`],
  ["a byte-order mark and CRLF", (line) => `\ufeff${line}\r\nOTHER=1\r\n`],
  ["UTF-16", (line) => utf16(`${line}\r\n`)],
  ["big-endian UTF-16", (line) => utf16(line).swap16()],
  ["export, tabs, quotes and a comment", (line) => `\texport  ${line.replace("=", ' = "')}" # agent`],
  ["single quotes", (line) => `${line.replace("=", "='")}'`],
  ["a stray line before it", (line) => `just a note\n${line} # agent\n# KEYWARD_API_KEY=old`],
  ["a comment in Windows-1252", (line) => Buffer.from(`# clé\n${line}`, "latin1")],
  ["another variable that spans lines", (line) => `${line}\nNOTE="a \\"b\\"\nKEYWARD_API_KEY=no\n"\n`],
  ["another variable's unclosed quote", (line) => `NOTE="a\n${line}\nLAST="b"\n`],
])("a .env file with %s gives its key", async ([, save], { user, server }) => {
  const { secret, api_key_id } = server.acme.keys.search;
  user.write("agent.env", save(`KEYWARD_API_KEY=${secret}`));
  expect(await user.json("whoami --dotenv agent.env")).toMatchObject({ credential_id: api_key_id });
});

test.for([
  ['# agent\nKEYWARD_API_KEY="hunter2', "line 2: KEYWARD_API_KEY needs a pair of straight quotes"],
  ["KEYWARD_API_KEY: hunter2", "line 1: write it as KEYWARD_API_KEY=value"],
  ["KEYWARD_API_KEY=$hunter2", "is not expanded"],
  ["KEYWARD_KEY=hunter2", "sets none of"],
  ["KEYWARD_API_KEY=hunter2 x", "KEYWARD_API_KEY in agent.env has a newline or a space"],
])("%j is refused with its cause, and not its value", async ([content, cause], { user }) => {
  user.write("agent.env", content);
  const line = await user.fails(3, "whoami --dotenv agent.env");
  expect(line).toContain(cause);
  expect(line).not.toContain("hunter2");
});

test("a .env file is read only when it is named, and must exist", async ({ user, server }) => {
  user.write(".env", `KEYWARD_API_KEY=${server.acme.keys.search.secret}`);
  await user.fails(4, "whoami");
  expect(await user.fails(3, "whoami --dotenv nowhere.env")).toContain("nowhere.env: there is no such file");
  expect(await user.fails(3, "whoami --dotenv .")).toContain("it is a folder");
});

test("the environment overrides the file, and says so", async ({ owner, server }) => {
  owner.write(".env", `KEYWARD_API_URL=${server.url}\nKEYWARD_API_KEY=${server.acme.keys.search.secret}`);
  const { stdout, stderr } = await owner.ok("whoami --dotenv .env -o json");
  expect(JSON.parse(stdout).kind).toBe("login");
  expect(stderr).toBe("warning: KEYWARD_TOKEN in the environment overrides KEYWARD_API_KEY in .env.\n");
});

test("an empty or misspelt key never runs as the stored login", async ({ user, server }) => {
  await user.ok(["login", ...OWNER]);
  const { secret } = server.acme.keys.search;
  const { length: before } = await server.control("requests");
  for (const [line, cause] of [
    ["KEYWARD_API_KEY=", "KEYWARD_API_KEY in agent.env is empty"],
    ['KEYWARD_TOKEN=" " # later', "KEYWARD_TOKEN in agent.env is empty"],
    ["KEYWARD_PROFILE=", "KEYWARD_PROFILE in agent.env is empty"],
    ["KEYWRD_APIKEY=hunter2", "KEYWRD_APIKEY in agent.env is not read. Name it KEYWARD_API_KEY"],
    ["keyward_token=hunter2", "Name it KEYWARD_TOKEN"],
    ["KEYWARD_KEY=hunter2", "KEYWARD_KEY in agent.env is not read"],
    ["Keyward API key: hunter2", "Keyward API key in agent.env is not read"],
    ["API_KEY=hunter2", "API_KEY in agent.env is not read"],
    ["KEYWARD_ROBOT_TOKEN=hunter2", "Name it KEYWARD_TOKEN"],
    ["KEYWARD_PROFLE=reader", "Name it KEYWARD_PROFILE"],
    [`AGENT=acme_${"0f".repeat(16)}`, "AGENT in agent.env is not read"],
    [`${secret}\n\n# the agent`, "A secret with no name in agent.env is not read"],
  ]) {
    user.write("agent.env", `KEYWARD_API_URL=${server.url}\n${line}\n`);
    const message = await user.fails(3, "whoami --dotenv agent.env");
    expect(message).toContain(cause);
    expect(message).not.toMatch(new RegExp(`hunter2|${secret}`));
  }
  expect(await user.fails(3, "whoami", { env: { KEYWARD_API_KEY: "" } })).toContain(
    "KEYWARD_API_KEY is empty",
  );
  expect(await user.fails(3, "whoami", { env: { KEYWARD_APIKEY: secret } })).toContain("is not read");
  expect(await server.control("requests")).toHaveLength(before);
});

test("an empty variable stops neither a login, a named profile nor another credential", async ({
  user,
  server,
}) => {
  user.write("blank.env", `KEYWARD_API_URL=${server.url}\nKEYWARD_API_KEY=\n`);
  await user.ok(["login", ...OWNER, "--dotenv", "blank.env"]);
  expect(await user.json("whoami --dotenv blank.env --profile default")).toMatchObject({ kind: "login" });
  const env = { KEYWARD_TOKEN: server.acme.robots.viewer.token };
  expect(await user.json("whoami --dotenv blank.env", { env })).toMatchObject({ kind: "robot" });

  user.write(
    "app.env",
    `KEYWARD_API_URL=${server.url}\nOPENAI_API_KEY=x\nKEYWARD_API_KEY_ID=key_1\n# KEYWARD_API_KEY=${server.acme.keys.search.secret}\nKEYWARD_SIGNING_KEY=${"a".repeat(64)}\n`,
  );
  expect(await user.json("whoami --dotenv app.env")).toMatchObject({ kind: "login" });
});
