import { fork } from "node:child_process";
import { connect } from "node:net";

export function startServer(name, execPath = process.execPath) {
  const child = fork(new URL("servers.mjs", import.meta.url), [name], {
    execPath,
    execArgv: [],
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  return new Promise((resolve, reject) => {
    child.once("message", (server) => resolve({ ...server, stop: () => child.kill() }));
    child.once("exit", () => reject(new Error(`The ${name} server did not start.`)));
  });
}

function isWhole(answer) {
  const bodyStart = answer.indexOf("\r\n\r\n") + 4;
  const length = /^content-length: (\d+)/im.exec(answer)?.[1];
  return (
    bodyStart > 3 && (length ? answer.length >= bodyStart + Number(length) : answer.endsWith("\r\n0\r\n\r\n"))
  );
}

/** Requests a second, with one under way on each connection. It writes to sockets: `fetch` is slower than the servers. */
export async function requestsPerSecond({ url, path, secrets, expected }, connections, milliseconds) {
  const { host, port } = new URL(url);
  const requests = secrets.map((secret) =>
    Buffer.from(`GET ${path} HTTP/1.1\r\nHost: ${host}\r\nAuthorization: Bearer ${secret}\r\n\r\n`),
  );
  const start = performance.now();
  let sent = 0;

  function drive(resolve, reject) {
    const socket = connect({ host: "127.0.0.1", port, noDelay: true })
      .setEncoding("latin1")
      .on("error", reject);
    const send = () => socket.write(requests[sent++ % requests.length]);
    let answer = "";
    socket.setTimeout(10_000, () => socket.destroy(new Error(`${url} stalled.`)));
    socket.on("data", (text) => {
      answer += text;
      if (!isWhole(answer)) return;
      if (!answer.startsWith("HTTP/1.1 200") || !answer.includes(expected))
        return socket.destroy(new Error(`Wrong answer: ${answer}`));
      answer = "";
      if (performance.now() - start < milliseconds) send();
      else resolve(socket.destroy());
    });
    send();
  }

  await Promise.all(Array.from({ length: connections }, () => new Promise(drive)));
  return (sent * 1000) / (performance.now() - start);
}
