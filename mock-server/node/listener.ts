import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import { refusal } from "../core/refusal.js";
import {
  ConnectionDropped,
  type Handle,
  isReply,
  type Reply,
  startTrace,
  toResponse,
} from "../http/exchange.js";
import { errorReply } from "../http/reply.js";

export type AddressReader = (incoming: IncomingMessage) => string;

/** The adapter's stand-in is cheap, but `new Request(it)` and `fetch(it)` throw. */
function trueRequest(standIn: Request): Request {
  const { url, method, headers, signal } = standIn;
  const body = method === "GET" || method === "HEAD" ? null : standIn.body;
  return new Request(url, { method, headers: [...headers], signal, body, ...{ duplex: "half" } });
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

/** Adapts a handle to node:http. */
export function createListener(handle: Handle, addressOf: AddressReader): RequestListener {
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
        if (!(error instanceof ConnectionDropped)) throw error;
        outgoing.destroy();
      }
      return RESPONSE_ALREADY_SENT;
    },
    // Otherwise it replaces the process's global `Request` and `Response`.
    { overrideGlobalObjects: false, errorHandler },
  );
}
