import { expect, test } from "vitest";
import { outcome, PASSWORD } from "../support/world.js";
import { newDatabase } from "./support/databases.js";
import { expectNothingLost, startLoad } from "./support/load.js";
import { A_KEY, envFor, startServer } from "./support/servers.js";

const cookieOf = ({ headers }) => ({ cookie: headers.get("set-cookie").split(";")[0] });

/** Two server processes, started together on an empty database. */
async function twoReplicas() {
  const env = envFor(await newDatabase());
  const servers = await Promise.all([startServer(env), startServer(env)]);
  return { servers, owner: await servers[0].signUp() };
}

test("a key revoked on one replica is 401 on the other's next request", async () => {
  const { servers, owner } = await twoReplicas();
  const key = await owner.api.keys.create(A_KEY);
  const agent = servers[1].client({ apiKey: key.secret });
  expect(await outcome(agent.auth.me())).toBe("ok");
  await owner.api.keys.revoke(key.api_key_id);
  expect(await outcome(agent.auth.me())).toBe("401 credential_revoked");
});

test.each(["standard", "personal"])(
  "50 calls at once across both let exactly 10 through on free (%s key)",
  async (kind) => {
    const { servers, owner } = await twoReplicas();
    const { secret } = await owner.api.keys.create({ ...A_KEY, kind });
    const agents = servers.map((server) => server.client({ apiKey: secret }));
    const outcomes = await Promise.all(
      Array.from({ length: 50 }, (_, at) => outcome(agents[at % 2].auth.me())),
    );
    expect(outcomes.sort()).toEqual([...Array(40).fill("429 rate_limited"), ...Array(10).fill("ok")]);
  },
);

test("one idempotency key sent to both makes one key", async () => {
  const { servers, owner } = await twoReplicas();
  const apis = servers.map((server) => server.client({ token: owner.token }));
  for (let round = 1; round <= 10; round++) {
    const keys = await Promise.all(
      apis.map((api) => api.keys.create(A_KEY, { idempotencyKey: `once ${round}` })),
    );
    expect(keys[1].secret).toBe(keys[0].secret);
    expect(await owner.api.keys.list().all()).toHaveLength(round);
  }
});

test("one email signed up on both makes one user", async () => {
  const { servers } = await twoReplicas();
  const outcomes = await Promise.all(servers.map((server) => outcome(server.signUp("twice@example.com"))));
  expect(outcomes.sort()).toEqual(["409 conflict", "ok"]);
});

test("a cookie refreshed on both has one successor, and a logout on one ends it on the other", async () => {
  const { servers, owner } = await twoReplicas();
  const first = cookieOf(await servers[0].post("/v1/auth/token", { email: owner.email, password: PASSWORD }));
  const answers = await Promise.all(
    servers.map((server) => server.post("/v1/auth/refresh", undefined, first)),
  );
  expect(cookieOf(answers[0])).toEqual(cookieOf(answers[1]));
  expect(cookieOf(answers[0])).not.toEqual(first);

  const token = (await answers[0].json()).data.access_token;
  expect(await outcome(servers[1].client({ token }).auth.me())).toBe("ok");
  await servers[0].client({ token }).auth.logout();
  expect(await outcome(servers[1].client({ token }).auth.me())).toBe("401 credential_revoked");
  expect((await servers[1].post("/v1/auth/refresh", undefined, cookieOf(answers[1]))).status).toBe(401);
});

test("a server killed under load loses no acknowledged write, and no change lacks its event", async () => {
  const url = await newDatabase();
  let server = await startServer(envFor(url));
  const { token } = await server.signUp();
  for (let round = 0; round < 3; round++) {
    const load = startLoad(server.client({ token }));
    await load.more(30);
    await server.stop("SIGKILL");
    await load.stop();
    expect(load.failures).toContain("connection");

    server = await startServer(envFor(url));
    await expectNothingLost(url, server, load);
  }
});

test("a new signing key ends access tokens and forgets idempotency, and nothing else", async () => {
  const env = envFor(await newDatabase());
  const [before, after] = await Promise.all([
    startServer(env),
    startServer({ ...env, KEYWARD_SIGNING_KEY: "another key, of at least 32 characters" }),
  ]);
  const { api, email, token } = await before.signUp();
  const key = await api.keys.create(A_KEY, { idempotencyKey: "once" });
  const signedIn = await before.post("/v1/auth/token", { email, password: PASSWORD });
  const { access_token } = (await signedIn.json()).data;

  expect(await outcome(after.client({ token: access_token }).auth.me())).toBe("401 invalid_credential");
  expect((await after.post("/v1/auth/refresh", undefined, cookieOf(signedIn))).status).toBe(200);
  expect(await outcome(after.client({ apiKey: key.secret }).auth.me())).toBe("ok");
  const repeat = await after.client({ token }).keys.create(A_KEY, { idempotencyKey: "once" });
  expect(repeat.api_key_id).not.toBe(key.api_key_id);
});
