import { expect, test } from "vitest";
import { outcome, PASSWORD } from "../../support/world.js";
import { newDatabase } from "../support/databases.js";
import { A_KEY, startServer } from "../support/servers.js";
import { EVENTUALLY } from "../support/stores.js";

const [OLD, NEW] = ["old", "new"].map((word) => `${word} signing key, for these tests only`);

const replica = (url, key, previous = "") =>
  startServer({
    KEYWARD_DATABASE_URL: url,
    KEYWARD_SIGNING_KEY: key,
    KEYWARD_PREVIOUS_SIGNING_KEY: previous,
  });

/** Starts an access token, a refresh and a write on one replica, and carries each on at the other. */
async function carriesOver(from, to, email) {
  const signedIn = await from.post("/v1/auth/token", { email, password: PASSWORD });
  const cookie = signedIn.headers.get("set-cookie").split(";")[0];
  const token = (await signedIn.json()).data.access_token;
  const refresh = async (server) =>
    (await server.post("/v1/auth/refresh", undefined, { cookie })).headers.get("set-cookie").split(";")[0];
  const idempotencyKey = crypto.randomUUID();
  const write = (server) => server.client({ token }).keys.create(A_KEY, { idempotencyKey });

  expect((await write(from)).secret).toBe((await write(to)).secret);
  expect(await refresh(from)).toBe(await refresh(to));
  return token;
}

test("through the manual's three steps, callers notice nothing and no replica complains", async () => {
  const url = await newDatabase();
  let running = await replica(url, OLD);
  const { email } = await running.signUp();
  const tokens = [];
  for (const keys of [[OLD, NEW], [NEW, OLD], [NEW]]) {
    const next = await replica(url, ...keys);
    tokens.push(await carriesOver(running, next, email));
    await carriesOver(next, running, email);
    expect((await running.stop()).stderr).toBe("");
    running = next;
  }
  expect(await outcome(running.client({ token: tokens[0] }).auth.me())).toBe("401 invalid_credential");
});

test("a replica whose key disagrees says so at its start, without showing either key", async () => {
  const url = await newDatabase();
  await (await replica(url, OLD)).signUp();
  const { output } = await replica(url, NEW);
  await expect.poll(() => output.stderr, EVENTUALLY).toContain("signing key disagrees");
  expect(JSON.parse(output.stderr)).toEqual({
    time: expect.any(String),
    level: "error",
    message: expect.any(String),
    request_id: null,
  });
  expect(output.stderr).not.toContain("for these tests only");
});
