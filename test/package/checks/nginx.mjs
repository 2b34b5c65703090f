// The manual's own block, in a real nginx, between a real client and a real service.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../../support/free-port.js";
import { importPacked } from "../guard-package.mjs";
import { newFolder, root } from "../scratch.mjs";

const MANUAL = readFileSync(join(root, "docs/gateways.md"), "utf8");
const IDENTITY = [
  "tenant-id",
  "credential-id",
  "kind",
  "scopes",
  "user-id",
  "end-user-id",
  "datasets",
  "charge-id",
];

function findNginx() {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, "nginx")).find(existsSync) ?? assert.fail("Install nginx.");
}

/** The block as a reader would use it: with their own addresses and tenant. */
function manualBlock(replacements) {
  let block = /```nginx\n(.*?)```/s.exec(MANUAL)[1];
  for (const [placeholder, value] of Object.entries(replacements)) {
    assert.ok(block.includes(placeholder), `The manual's block has no ${placeholder}.`);
    block = block.replace(placeholder, value);
  }
  return block;
}

async function startNginx(block) {
  const port = await freePort();
  const folder = newFolder(`nginx-${port}`);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (use) => `${use}_temp_path ${use};`,
  );
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; events {}
     http { access_log off; ${temporary.join(" ")} server { listen 127.0.0.1:${port};\n${block} } }`,
  );
  const nginx = spawn(findNginx(), ["-p", folder, "-c", "nginx.conf", "-e", "error.log"], {
    stdio: "ignore",
  });
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; tries < 300 && nginx.exitCode === null; tries++) {
    if (await fetch(url).catch(() => false)) return { url, close: () => nginx.kill() };
    await sleep(100);
  }
  nginx.kill();
  return assert.fail(`nginx did not start.\n${readFileSync(join(folder, "error.log"), "utf8")}`);
}

async function exercise({ mock, url, reached, keyward }) {
  const { acme, globex } = mock.fixtures;
  const ownerOf = (tenant) => mock.client({ token: tenant.users.owner.token });
  const makeKey = (input, tenant = acme) =>
    ownerOf(tenant).keys.create({ name: "gateway", scopes: ["search:query"], ...input });
  /** The service must be reached for a 200 and for nothing else. */
  async function ask(status, secret, { path = "/search", headers, ...init } = {}) {
    reached.length = 0;
    const response = await fetch(url + path, {
      ...init,
      headers: { ...(secret && { "x-api-key": secret }), ...headers },
    });
    await response.arrayBuffer();
    assert.deepEqual([response.status, reached.length], [status, status === 200 ? 1 : 0]);
    return { headers: response.headers, got: reached[0] };
  }

  assert.match((await ask(401)).headers.get("www-authenticate"), /^Bearer realm=/);
  await ask(401, "ipto_wrong");
  const [weak, foreign] = [await makeKey({ scopes: ["runs:read"] }), await makeKey({}, globex)];
  await ask(403, weak.secret);
  await ask(403, weak.secret, { path: "/search?scopes=runs:read" });
  await ask(401, foreign.secret);
  await ask(401, foreign.secret, { path: "/search?tenant_id=any" });

  const key = await makeKey();
  await ask(404, key.secret, { path: "/_keyward" });
  await ask(400, key.secret, { headers: { authorization: `Bearer ${key.secret}` } });
  const forged = Object.fromEntries(IDENTITY.map((name) => [`x-keyward-${name}`, "forged"]));
  const { got } = await ask(200, key.secret, { method: "POST", body: "a query", headers: forged });
  assert.equal(got.body, "a query");
  assert.deepEqual(
    Object.entries(got.headers).filter(([name]) => /^x-|^authorization/.test(name)),
    [
      ["x-keyward-credential-id", key.api_key_id],
      ["x-keyward-datasets", "*"],
      ["x-keyward-kind", "api_key"],
      ["x-keyward-scopes", "search:query"],
      ["x-keyward-tenant-id", acme.tenant_id],
    ],
  );
  await ask(400, key.secret, { headers: { "x-keyward-role": "owner" } });
  await ask(401, undefined, { headers: forged });

  const { token } = await mock.client({ apiKey: key.secret }).sessions.create({ user_id: "Zoë Müller" });
  const session = await ask(200, undefined, { headers: { authorization: `Bearer ${token}` } });
  assert.equal(decodeURIComponent(session.got.headers["x-keyward-end-user-id"]), "Zoë Müller");

  const slow = await makeKey({ requests_per_minute: 1 });
  await ask(200, slow.secret);
  assert.equal((await ask(429, slow.secret)).headers.get("retry-after"), "60");

  const poor = await makeKey({ credits: { limit: 1, refill: "day" } });
  assert.ok((await ask(200, poor.secret, { path: "/search?cost=0" })).got.headers["x-keyward-charge-id"]);
  const { headers } = await ask(402, poor.secret);
  assert.deepEqual(
    [headers.get("x-credits-remaining"), Number(headers.get("x-credits-reset"))],
    ["0", Date.parse("2030-01-02T00:00:00Z") / 1000],
  );

  const dataset_ids = [];
  while (dataset_ids.length < 600)
    dataset_ids.push((await ownerOf(acme).datasets.create({ name: `set ${dataset_ids.length}` })).dataset_id);
  const wide = await makeKey({ dataset_access_mode: "allow_list", dataset_ids });
  assert.equal((await ask(200, wide.secret)).got.headers["x-keyward-datasets"].split(" ").length, 600);

  await keyward.close();
  await ask(503, key.secret);
}

export const nginxChecks = {
  async "the manual's nginx block"() {
    const [{ createMock }, { listen }] = await importPacked("keyward/mock", "keyward/server");
    const mock = await createMock({ now: "2030-01-01T00:00:00Z" });
    const reached = [];
    async function record(request) {
      reached.push({ headers: Object.fromEntries(request.headers), body: await request.text() });
      return new Response("found");
    }
    const [keyward, service] = [
      await listen(mock, { port: 0 }),
      await listen({ fetch: record }, { port: 0 }),
    ];
    let nginx;
    try {
      nginx = await startNginx(
        manualBlock({
          "http://127.0.0.1:8080": keyward.url,
          "http://127.0.0.1:3000": service.url,
          YOUR_TENANT_ID: mock.fixtures.acme.tenant_id,
        }),
      );
      await exercise({ mock, url: nginx.url, reached, keyward });
    } finally {
      await Promise.all([nginx?.close(), keyward.close(), service.close()]);
    }
  },

  async "nginx pointed at verify lets a wrong key in, as the manual warns"() {
    assert.match(MANUAL, /Never point a gateway at `\/v1\/credentials\/verify`/);
    const [{ createMock }, { listen }] = await importPacked("keyward/mock", "keyward/server");
    const mock = await createMock();
    const owner = mock.client({ token: mock.fixtures.acme.users.owner.token });
    const verifier = await owner.keys.create({ name: "gateway", scopes: ["keys:verify"] });
    const keyward = await listen(mock, { port: 0 });
    let nginx;
    try {
      nginx = await startNginx(`
        location / { auth_request /_verify; proxy_pass ${keyward.url}/health; }
        location = /_verify {
          proxy_pass ${keyward.url}/v1/credentials/verify;
          proxy_method POST;
          proxy_set_header X-API-Key ${verifier.secret};
          proxy_set_header Content-Type application/json;
          proxy_set_body '{"credential":"$http_x_api_key"}';
        }`);
      assert.equal((await fetch(nginx.url, { headers: { "x-api-key": "ipto_wrong" } })).status, 200);
    } finally {
      await Promise.all([nginx?.close(), keyward.close()]);
    }
  },
};
