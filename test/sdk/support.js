import { once } from "node:events";
import { createServer } from "node:http";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createClient } from "keyward";
import { createMock } from "keyward/mock";
import { onTestFinished } from "vitest";

setFlagsFromString("--expose-gc");
export const collectGarbage = runInNewContext("gc");

export const KEY = "ipto_not_shaped_like_an_issued_secret";
export const NEW_KEY = { name: "agent", scopes: ["datasets:read"] };

export const success = (data = { kind: "api_key" }) => Response.json({ data });

export function refusal(status, code = "unavailable", headers = {}) {
  return Response.json({ status, code, message: "Refused." }, { status, headers });
}

/**
 * A client whose answers are given in turn, the last for ever: each a function of the request, which may throw.
 * `sent` has the requests, and `waits` what the client slept.
 */
export function scripted(answers, options) {
  const sent = [];
  const waits = [];
  let now = Date.parse("2030-01-01T00:00:00Z");
  async function sleep(milliseconds) {
    waits.push(milliseconds);
    now += milliseconds;
  }
  async function fetch(url, init) {
    sent.push({ url, ...init });
    return answers[Math.min(sent.length, answers.length) - 1](sent.at(-1));
  }
  const client = createClient({
    baseUrl: "https://auth.example.com",
    apiKey: KEY,
    fetch,
    clock: { now: () => now, sleep },
    ...options,
  });
  return { client, sent, waits };
}

export function lost() {
  throw new TypeError("fetch failed");
}

/** A real loopback server for the running test. `seen` has its requests. */
export async function serve(handler) {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push(request);
    handler(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(close);
  return { baseUrl: `http://127.0.0.1:${server.address().port}`, seen, close };
}

/** The default seed, frozen, with the owner's client. `statuses` lists what one operation has answered. */
export async function seeded(options) {
  const mock = await createMock({ now: "2030-01-01T00:00:00Z", ...options });
  const { acme } = mock.fixtures;
  const { email, password, token } = acme.users.owner;
  const statuses = (name) =>
    mock.requests.filter(({ operation }) => operation === name).map(({ status }) => status);
  return { mock, acme, owner: mock.client({ token }), login: { email, password }, statuses };
}
