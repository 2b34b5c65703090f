import type { IncomingMessage, ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { refusal } from "../core/refusal.js";
import { rebuildRequest } from "../guard/mount/rebuild-request.js";
import {
  ConnectionDropped,
  type Handle,
  isReply,
  type Reply,
  startTrace,
  toResponse,
} from "../http/exchange.js";
import { copyLogListener } from "../http/log-context.js";
import { errorReply } from "../http/reply.js";
import type { AddressReader } from "./forwarded.js";

/** The host of a request that names none, as HTTP/1.0 allows and health checks do. It is not loopback. */
const NO_HOST = "no-host.invalid";

/** The adapter's stand-in is cheap, but `new Request(it)` and `fetch(it)` throw. */
export function trueRequest(standIn: Request, url = standIn.url): Request {
  const { method, headers, signal } = standIn;
  const body = method === "GET" || method === "HEAD" ? null : standIn.body;
  return copyLogListener(standIn, rebuildRequest({ url, method, headers, signal }, body));
}

function write(outgoing: ServerResponse, { status, headers, body }: Reply): void {
  if (body !== null) headers["content-length"] = String(Buffer.byteLength(body));
  outgoing.writeHead(status, headers).end(body);
}

function errorHandler(error: unknown): Response {
  const isMalformed = (error as Error | undefined)?.name === "RequestError";
  if (!isMalformed) console.error(error);
  const reason = isMalformed
    ? refusal("invalid_request", "The request's URL or Host header is malformed.")
    : refusal("internal", "The server failed. Try again.");
  return toResponse(errorReply(startTrace(), reason));
}

/** Adapts a handle to node:http. With `passOn`, a handle's failure goes there, and nothing is answered. */
export function createListener(
  handle: Handle,
  addressOf: AddressReader,
  passOn?: (error: unknown) => void,
): (incoming: IncomingMessage, outgoing: ServerResponse) => Promise<void> {
  return getRequestListener(
    async (request, bindings) => {
      const incoming = bindings.incoming as IncomingMessage;
      const outgoing = bindings.outgoing as ServerResponse;
      try {
        const answer = await handle(request, {
          clientAddress: addressOf(incoming),
          toRequest: () => trueRequest(request),
        });
        if (!isReply(answer) && answer.type === "error") throw new ConnectionDropped();
        if (!isReply(answer)) return answer;
        write(outgoing, answer);
      } catch (error) {
        if (error instanceof ConnectionDropped) outgoing.destroy();
        else if (passOn) passOn(error);
        else throw error;
      }
      return RESPONSE_ALREADY_SENT;
    },
    // Otherwise it replaces the process's global `Request` and `Response`.
    { overrideGlobalObjects: false, hostname: NO_HOST, errorHandler },
  );
}
