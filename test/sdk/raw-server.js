import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";

function unchunk(text) {
  let body = "";
  for (let rest = text; ; ) {
    const [line, size] = /^([\da-f]+)\r\n/i.exec(rest) ?? [];
    const length = Number.parseInt(size, 16);
    if (!line || rest.length < line.length + length + 2) return undefined;
    if (length === 0) return body;
    body += rest.slice(line.length, line.length + length);
    rest = rest.slice(line.length + length + 2);
  }
}

/** A whole request from the bytes so far, one to a character, or nothing yet. */
function parse(text) {
  const end = text.indexOf("\r\n\r\n");
  if (end < 0) return undefined;
  const [line, ...fields] = text.slice(0, end).split("\r\n");
  const headers = Object.fromEntries(
    fields
      .map((field) => /^(.*?): (.*)$/s.exec(field))
      .map(([, name, value]) => [name.toLowerCase(), value.trim()]),
  );
  const rest = text.slice(end + 4);
  const body = headers["transfer-encoding"] ? unchunk(rest) : rest;
  const isWhole = body !== undefined && body.length >= Number(headers["content-length"] ?? 0);
  return isWhole ? { line, headers, body } : undefined;
}

/** A socket that answers each request with the bytes that `answer` gives, and hangs up. `seen` has the requests. */
export async function serveRaw(answer) {
  const seen = [];
  const server = createServer((socket) => {
    let text = "";
    socket.on("error", () => {});
    socket.setEncoding("latin1").on("data", (more) => {
      text += more;
      const request = parse(text);
      if (!request || socket.writableEnded) return;
      seen.push(request);
      socket.end(answer(request), "latin1");
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return { baseUrl: `http://127.0.0.1:${server.address().port}`, seen };
}
