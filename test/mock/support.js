import { createClient } from "keyward";
import { createMock } from "keyward/mock";
import { onTestFinished } from "vitest";
import { transports } from "../support/transports.js";

export const NOW = "2030-01-01T00:00:00Z";
export const TRANSPORTS = Object.keys(transports);

export const ownerOf = (mock) => mock.client({ token: mock.fixtures.acme.users.owner.token });
export const statusesOf = (mock) => mock.requests.map(({ status }) => status);

/** A frozen mock behind a transport, closed when the running test ends. `send` is a raw request by the owner. */
export async function reach(transport, options) {
  const mock = await createMock({ now: NOW, ...options });
  const { baseUrl, fetch, close } = await transports[transport](mock);
  onTestFinished(close);
  const { token } = mock.fixtures.acme.users.owner;
  const admin = createClient({ baseUrl, fetch, token, clock: mock.clock });

  function send(route, { body, ...init } = {}) {
    const [method, path] = route.split(" ");
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    return fetch(baseUrl + path, { method, headers, body: JSON.stringify(body), ...init });
  }
  return { mock, admin, send };
}

/** A text as editors and shells save it. */
export const savedAs = {
  "UTF-8 with a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16LE with a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16BE with a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16LE without one": (text) => Buffer.from(text, "utf16le"),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "a string with a byte-order mark and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
};
