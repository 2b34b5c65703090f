import type { IncomingMessage, ServerResponse } from "node:http";

const MAX_SILENCE = 30_000;

/** An upload may take as long as it likes, if it keeps coming. */
export function cutOffSilentUpload(incoming: IncomingMessage, outgoing: ServerResponse): void {
  const { headers, method, socket } = incoming;
  if (headers["transfer-encoding"] === undefined && !Number(headers["content-length"])) return;
  // Nothing reads such a body, so after the answer it could trickle in for ever.
  if (method === "GET" || method === "HEAD") outgoing.shouldKeepAlive = false;

  outgoing.setTimeout(MAX_SILENCE, () => {
    if (incoming.complete) return;
    // With bytes waiting to be read, it is the host that is slow.
    if (incoming.readableLength > 0) return void socket.setTimeout(MAX_SILENCE);
    // On the socket, because the route still owns the response and will try to write it.
    if (!outgoing.headersSent) socket.write("HTTP/1.1 408 Request Timeout\r\nConnection: close\r\n\r\n");
    socket.destroy();
  });
}
