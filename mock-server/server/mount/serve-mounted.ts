import type { IncomingMessage, ServerResponse } from "node:http";
import type { Mounted } from "../../guard/mount/claims.js";
import { withBody } from "../../guard/mount/rebuild-request.js";
import type { Handle } from "../../http/exchange.js";
import { addHeaders, MOUNTED_LISTS, nodeHeaders } from "../../http/reply-headers.js";
import { createListener, trueRequest } from "../listener.js";
import { unparse } from "./parsed-body.js";

/** A request as a Node framework knows it. */
export interface HostRequest {
  incoming: IncomingMessage;
  outgoing: ServerResponse;
  /** The path and query, before the framework took its mount path off. */
  target: string;
  mountPath: string;
  clientAddress: string | undefined;
  /** What a body parser made of the body. */
  parsed: unknown;
}

/** Takes a request's target, which a client that talks to a proxy writes as a whole URL. */
export function pathAndQuery(url = "/"): { path: string; target: string } {
  const target = url.replace(/^(https?:\/\/[^/?]*)?\/?/i, "/");
  return { path: target.replace(/\?.*/s, ""), target };
}

function requestOf(standIn: Request, { incoming, target, parsed }: HostRequest): Request {
  const { method, headers, signal } = standIn;
  const url = new URL(standIn.url).origin + target;
  const isRead =
    method !== "GET" && method !== "HEAD" && (incoming.readableDidRead || incoming.readableEnded);
  if (!isRead) return trueRequest(standIn, url);
  const body = incoming.readableDidRead ? unparse(parsed, incoming.headers["content-type"]) : "";
  return withBody({ url, method, headers, signal }, body);
}

/** Node lets the headers of a response replace those set before, so the host's are put among them. */
function withHostHeaders(response: Response, outgoing: ServerResponse): Response {
  if (response.status < 200) return response;
  addHeaders(response.headers, nodeHeaders(outgoing), MOUNTED_LISTS);
  const headers = Object.entries(outgoing.getHeaders()).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, String(value)]),
  );
  return new Response(response.body, { status: response.status, headers });
}

/** Serves one request of a host's, streaming both ways. Rejects, with nothing written, if the handler does. */
export function serveMounted(mounted: Mounted, host: HostRequest): Promise<void> {
  const { incoming, outgoing, mountPath, clientAddress } = host;
  return new Promise((resolve, reject) => {
    const handle: Handle = async (standIn) =>
      withHostHeaders(await mounted.fetch(requestOf(standIn, host), { clientAddress, mountPath }), outgoing);
    createListener(handle, () => "", reject)(incoming, outgoing).then(resolve, reject);
  });
}
