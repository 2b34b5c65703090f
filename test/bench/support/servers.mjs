// One server in a process of its own. It tells its parent where it is, and how to call it.
import { once } from "node:events";
import { createServer } from "node:http";

/** emulate allows each token 5,000 requests an hour, so the load takes turns among many. */
const KEYS = 500;
const names = (prefix) => Array.from({ length: KEYS }, (_, at) => `${prefix}${at}`);

async function plain(handler) {
  const server = createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

function answering(answer) {
  const body = JSON.stringify(answer);
  const headers = { "content-type": "application/json", "content-length": body.length };
  return (_, response) => response.writeHead(200, headers).end(body);
}

const servers = {
  async keyward() {
    const { createMock } = await import("../../../dist/mock.js");
    const { listen } = await import("../../../dist/server.js");
    const { openTenant, UNREACHABLE_TIER } = await import("./tenant.mjs");
    const mock = await createMock(UNREACHABLE_TIER);
    const secrets = await (await openTenant(mock)).makeSecrets(KEYS);
    return {
      url: (await listen(mock, { port: 0 })).url,
      path: "/v1/me",
      secrets,
      expected: '"kind":"api_key"',
    };
  },
  async bare() {
    return {
      url: (await plain(answering({ ok: true }))).url,
      path: "/",
      secrets: names("unused"),
      expected: '"ok":true',
    };
  },
  async emulate() {
    const { createEmulator } = await import("emulate");
    const { server, url } = await plain();
    await new Promise((resolve) => server.close(resolve));
    const secrets = names("token");
    const seed = {
      tokens: Object.fromEntries(secrets.map((token) => [token, { login: "bench" }])),
      vercel: { users: [{ username: "bench" }] },
    };
    await createEmulator({ service: "vercel", port: Number(new URL(url).port), seed });
    return { url, path: "/v2/user", secrets, expected: '"username":"bench"' };
  },
  async workos() {
    const { createEmulator } = await import("@workos/emulate");
    const { url, apiKey } = await createEmulator({
      port: 0,
      hostname: "127.0.0.1",
      requestsPerMinute: 1e9,
      seed: { users: [{ email: "bench@example.com" }] },
    });
    const users = await (
      await fetch(`${url}/user_management/users`, { headers: { authorization: `Bearer ${apiKey}` } })
    ).json();
    return {
      url,
      path: `/user_management/users/${users.data[0].id}`,
      secrets: [apiKey],
      expected: '"email":"bench@example.com"',
    };
  },
  /** One fixed answer that all three SDKs accept, so that only the client's cost differs. */
  async canned() {
    const answer = answering({
      id: "made",
      meta: { requestId: "req" },
      data: { keyId: "made", key: "secret", api_key_id: "made", secret: "secret" },
    });
    return {
      url: (await plain((request, response) => request.resume().on("end", () => answer(request, response))))
        .url,
    };
  },
};

process.on("disconnect", () => process.exit());
process.send(await servers[process.argv[2]]());
