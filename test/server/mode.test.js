import { Command } from "commander";
import { afterEach, expect, test, vi } from "vitest";
import { addFlags } from "../../mock-server/command/flags.js";
import { chooseDatabase } from "../../mock-server/command/mode.js";

afterEach(() => vi.unstubAllEnvs());

/** Only the choice is made, so that nothing listens on the host. */
function choose(host, { url, signingKey }) {
  vi.stubEnv("KEYWARD_DATABASE_URL", url);
  vi.stubEnv("KEYWARD_SIGNING_KEY", signingKey);
  return chooseDatabase(addFlags(new Command()).parse(["--host", host], { from: "user" }));
}

test.each([
  "127.0.0.1",
  "::1",
  "0:0:0:0:0:0:0:1",
  "[::1]",
  " ::1 ",
  "::1%lo",
  "::ffff:127.0.0.1",
  "127.1",
  "LOCALHOST",
])("on %s, an empty database URL or a stray signing key still gives the mock", (host) => {
  expect(choose(host, { url: "" })).toBeUndefined();
  expect(choose(host, { signingKey: "stray" })).toBeUndefined();
});

test.each(["0.0.0.0", "::", "[::]", "::ffff:192.0.2.1"])(
  "on %s, the mock never stands in for a real server",
  (host) => {
    expect(() => choose(host, { url: "" })).toThrow("KEYWARD_DATABASE_URL is empty");
    expect(() => choose(host, { signingKey: "meant" })).toThrow(
      "KEYWARD_SIGNING_KEY is set, but no database",
    );
    expect(choose(host, {})).toBeUndefined();
  },
);
