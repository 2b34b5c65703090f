// The SDK's page on proxies and generated clients, against a mock behind TLS and a proxy that reaches nothing else.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { after, test } from "node:test";
import { createServer as createTlsServer } from "node:tls";
import { promisify } from "node:util";
import { createMock } from "keyward/mock";
import { listen } from "keyward/server";

const execute = promisify(execFile);
const NODE_24 = process.argv[2];
const AGENT = [
  "--input-type=module",
  "--eval",
  'import { createClient } from "keyward"; console.log((await createClient().auth.me()).credential_id);',
];
const COMMAND = ["node_modules/.bin/keyward", "whoami"];

const mock = await createMock();
const { secret, api_key_id } = mock.fixtures.acme.keys.search;
const plain = await listen(mock, { port: 0 });
after(() => plain.close());

async function portOf(server) {
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return server.address().port;
}

function splice(socket, port) {
  const onward = connect(port, "127.0.0.1");
  for (const end of [socket, onward]) end.on("error", () => [socket, onward].map((each) => each.destroy()));
  socket.pipe(onward).pipe(socket);
}

const request =
  "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout tls.key -out tls.crt";
await execute("openssl", request.split(" "));
const identity = { key: readFileSync("tls.key"), cert: readFileSync("tls.crt") };
const tlsPort = await portOf(
  createTlsServer(identity, (socket) => splice(socket, Number(new URL(plain.url).port))),
);

const tunnels = [];
const proxyPort = await portOf(
  createServer().on("connect", ({ url }, socket) => {
    tunnels.push(url);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    splice(socket, tlsPort);
  }),
);

async function tunnelsOf(node, args, variables) {
  tunnels.length = 0;
  const env = {
    KEYWARD_API_URL: `https://localhost:${tlsPort}`,
    KEYWARD_API_KEY: secret,
    NODE_EXTRA_CA_CERTS: "tls.crt",
    HTTPS_PROXY: `http://127.0.0.1:${proxyPort}`,
    ...variables,
  };
  assert.match((await execute(node, args, { env })).stdout, new RegExp(api_key_id));
  return [...tunnels];
}

for (const [way, node, variables] of [
  ["NODE_USE_ENV_PROXY", NODE_24, { NODE_USE_ENV_PROXY: "1" }],
  ["proxy.mjs", process.execPath, { NODE_OPTIONS: "--import ./proxy.mjs" }],
]) {
  test(`${way} takes the SDK and the command through HTTPS_PROXY`, async () => {
    for (const args of [AGENT, COMMAND])
      assert.deepEqual(await tunnelsOf(node, args, variables), [`localhost:${tlsPort}`]);
    assert.deepEqual(await tunnelsOf(node, AGENT, { ...variables, NO_PROXY: "localhost" }), []);
    assert.deepEqual(await tunnelsOf(node, AGENT, {}), []);
  });
}

test("a generated client works with a function or a fetcher, and a string sends both headers", async () => {
  const env = { KEYWARD_API_URL: plain.url, KEYWARD_API_KEY: secret };
  const runAs = (name) => execute(process.execPath, [`bundled/${name}.js`], { env });
  for (const name of ["as-shown", "with-a-fetcher"])
    assert.equal((await runAs(name)).stdout.trim(), api_key_id);
  await assert.rejects(runAs("with-a-string"), /multiple_credentials/);
});
