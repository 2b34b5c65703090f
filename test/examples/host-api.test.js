import { createClient } from "keyward";
import { createMock } from "keyward/mock";
import { listen } from "keyward/server";
import { expect, onTestFinished, test } from "vitest";
import { createHostApi } from "../../docs/examples/host-api/app.ts";
import { spec } from "../support/spec.js";
import { limitedTo } from "../support/world.js";

const SCOPES = Object.keys(spec.components.schemas.Scope["x-scopes"]);
const [LEGAL, CONTRACTS] = ["dset_legal_001", "dset_legal_002"];

/** The example over real HTTP, with one document in each of two datasets. Its jobs wait in `jobs`. */
async function start() {
  const mock = await createMock();
  const jobs = [];
  const app = createHostApi(mock, {
    enqueue: (job) => jobs.push(job),
    readContext: async (source, { end_user_id }) => [`${source} of ${end_user_id}`],
  });
  const { url, close } = await listen(app, { port: 0 });
  onTestFinished(close);

  async function call(secret, route, body = undefined) {
    const [method, path] = route.split(" ");
    const headers = {
      "content-type": "application/json",
      ...(secret && { authorization: `Bearer ${secret}` }),
    };
    const response = await fetch(url + path, { method, headers, body });
    const isJson = response.headers.get("content-type")?.includes("json");
    return { status: response.status, body: await (isJson ? response.json() : response.text()) };
  }

  const owner = mock.fixtures.acme.users.owner.token;
  const admin = createClient({ baseUrl: url, token: owner });
  const makeKey = (scopes, input) => admin.keys.create({ name: "key", scopes, ...input });
  const mint = async ({ secret }, user_id, scopes) =>
    (await admin.as({ apiKey: secret }).sessions.create({ user_id, scopes })).token;
  await call(owner, `PUT /v1/datasets/${LEGAL}/documents/lease`, "The rent is due");
  await call(owner, `PUT /v1/datasets/${CONTRACTS}/documents/order`, "Payment is due");
  return { call, jobs, owner, admin, makeKey, mint, stranger: mock.fixtures.globex.users.owner.token };
}

const PROTECTS = {
  "datasets:read": [`GET /v1/datasets/${LEGAL}/documents`],
  "datasets:write": [`DELETE /v1/datasets/${LEGAL}`],
  "objects:write": [`PUT /v1/datasets/${LEGAL}/documents/new`, "text"],
  "search:query": ["GET /v1/search?q=due"],
  "runs:read": ["GET /v1/runs"],
  "runs:write": [`POST /v1/datasets/${LEGAL}/runs`],
  "context:documents": ["GET /v1/context/documents"],
  "context:calendar": ["GET /v1/context/calendar"],
  "context:finance": ["GET /v1/context/finance"],
  "usage:read": ["GET /v1/storage"],
  "billing:read": ["GET /v1/billing"],
  "keys:write": ["GET /v1/api-keys"],
  "keys:verify": ["POST /v1/credentials/verify", '{"credential":"any"}'],
  "admin:*": ["DELETE /v1/content"],
};

test.each(SCOPES)("%s opens a route that all the other scopes together do not", async (scope) => {
  const { call, makeKey, mint } = await start();
  async function answerWith(scopes) {
    const key = await makeKey(scopes);
    return call(scope.startsWith("context:") ? await mint(key, "ada") : key.secret, ...PROTECTS[scope]);
  }
  const others = SCOPES.filter((other) => other !== scope && other !== "admin:*");
  expect((await answerWith(others)).body.code).toBe("insufficient_scope");
  expect((await answerWith([scope])).status).toBeLessThan(300);
});

test("upload and search stop at a key's datasets, and at its tenant", async () => {
  const { call, makeKey, owner, stranger } = await start();
  const { secret } = await makeKey(["objects:write", "search:query"], limitedTo(LEGAL));
  const upload = async (by, dataset) =>
    (await call(by, `PUT /v1/datasets/${dataset}/documents/note`, "Overdue")).status;
  const found = async (by) => (await call(by, "GET /v1/search?q=DUE")).body.map(({ name }) => name);

  expect([
    await upload(secret, LEGAL),
    await upload(secret, CONTRACTS),
    await upload(stranger, LEGAL),
  ]).toEqual([204, 403, 404]);
  expect(await found(secret)).toEqual(["lease", "note"]);
  expect(await found(owner)).toEqual(["lease", "order", "note"]);
  expect(await found(stranger)).toEqual([]);
});

test("a session sees only its end user's runs and context", async () => {
  const { call, makeKey, mint } = await start();
  const scopes = ["runs:read", "runs:write", "context:calendar"];
  const key = await makeKey(scopes);
  const [ada, bo] = [await mint(key, "ada", scopes), await mint(key, "bo", scopes)];
  const { body: run } = await call(ada, `POST /v1/datasets/${LEGAL}/runs`);

  expect((await call(ada, "GET /v1/runs")).body).toEqual([run]);
  expect((await call(key.secret, "GET /v1/runs")).body).toEqual([run]);
  expect((await call(bo, "GET /v1/runs")).body).toEqual([]);
  expect((await call(bo, `GET /v1/runs/${run.run_id}`)).status).toBe(404);
  expect((await call(bo, "GET /v1/context/calendar")).body).toEqual(["calendar of bo"]);
});

test("an accepted run finishes after its key is revoked, and no new one starts", async () => {
  const { admin, call, jobs, makeKey, owner } = await start();
  const key = await makeKey(["runs:write"]);
  const startRun = () => call(key.secret, `POST /v1/datasets/${LEGAL}/runs`);
  const { status, body: run } = await startRun();
  expect([status, run.status]).toEqual([202, "accepted"]);

  await admin.keys.revoke(key.api_key_id);
  expect((await startRun()).status).toBe(401);
  for (const job of jobs) job();
  expect((await call(owner, "GET /v1/runs")).body).toEqual([{ ...run, status: "finished", words: 4 }]);
});

test("the bill is the tenant's, and follows what is deleted", async () => {
  const { call, makeKey, owner, stranger } = await start();
  const { secret } = await makeKey(["billing:read"], limitedTo());
  const bill = async () => (await call(secret, "GET /v1/billing")).body;
  await call(owner, `POST /v1/datasets/${LEGAL}/runs`);
  await call(stranger, "DELETE /v1/content");
  await call(stranger, `DELETE /v1/datasets/${LEGAL}`);
  expect(await bill()).toEqual({ documents: 2, runs: 1, cents: 14 });
  await call(owner, `DELETE /v1/datasets/${LEGAL}`);
  expect(await bill()).toEqual({ documents: 1, runs: 0, cents: 2 });
  await call(owner, "DELETE /v1/content");
  expect((await bill()).cents).toBe(0);
});

test("the export takes only keys", async () => {
  const { call, makeKey, owner } = await start();
  const { secret } = await makeKey(["datasets:read"], limitedTo(LEGAL));
  expect((await call(secret, "GET /v1/export")).body).toMatchObject([{ text: "The rent is due" }]);
  expect((await call(owner, "GET /v1/export")).body.code).toBe("wrong_credential_kind");
  expect((await call(undefined, "GET /v1/export")).body.message).toBe("Missing API key");
});

test("the welcome is public, says more to a member, and refuses a bad credential", async () => {
  const { call, owner } = await start();
  expect((await call(undefined, "GET /v1/welcome")).body).toEqual({ signed_in: false });
  expect((await call(owner, "GET /v1/welcome")).body).toEqual({ signed_in: true, documents: 2 });
  expect((await call("stale", "GET /v1/welcome")).status).toBe(401);
});
