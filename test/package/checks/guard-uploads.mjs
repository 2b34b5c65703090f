// In real time, because Node's own limits on a socket go by no fake clock.
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { importPacked } from "../guard-package.mjs";

const SECONDS = 40;

/** Promises `SECONDS` bytes, sends `bytes` of them at one a second, and resolves to the status line. */
async function upload(url, path, bytes) {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => {});
  const answer = once(socket, "data", { signal: AbortSignal.timeout(3 * SECONDS * 1000) });
  const headers = `Host: localhost\r\nContent-Type: application/json\r\nContent-Length: ${SECONDS}`;
  socket.write(`POST ${path} HTTP/1.1\r\n${headers}\r\n\r\n`);
  for (let sent = 0; sent < bytes && socket.writable; sent++) {
    socket.write(" ");
    if (bytes > 1) await sleep(1000);
  }
  const [text] = await answer.finally(() => socket.destroy());
  return String(text).split("\r\n")[0];
}

export const uploadChecks = {
  async "slow uploads through listen"() {
    const [{ createBackend, listen }] = await importPacked("keyward/server");
    const backend = await createBackend();
    async function host(request) {
      const { pathname } = new URL(request.url);
      if (pathname.startsWith("/v1/")) return backend.fetch(request);
      if (pathname === "/busy") return sleep(SECONDS * 1000, new Response());
      return request.text().then(
        ({ length }) => new Response(null, { status: length === SECONDS ? 200 : 400 }),
        () => new Response(null, { status: 400 }),
      );
    }
    const { url, close } = await listen({ fetch: host }, { port: 0 });
    try {
      const [steady, stalled, own, busy] = await Promise.all([
        upload(url, "/files", SECONDS),
        upload(url, "/files", 1),
        upload(url, "/v1/auth/login", SECONDS),
        fetch(`${url}/busy`, { method: "POST", body: "whole" }),
      ]);
      assert.deepEqual(
        { steady, stalled, own, busy: busy.status },
        {
          steady: "HTTP/1.1 200 OK",
          stalled: "HTTP/1.1 408 Request Timeout",
          own: "HTTP/1.1 408 Request Timeout",
          busy: 200,
        },
      );
    } finally {
      await close();
    }
  },
};
