import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { misconfigured } from "../../src/errors/errors.js";
import { handleOf } from "../http/backend/backend.js";
import { checkNames } from "../http/backend/options.js";
import type { Handle, RequestContext } from "../http/exchange.js";
import { type AddressReader, createListener } from "./listener.js";

/** How long requests under way get to finish when the server closes. */
const CLOSE_GRACE = 5000;
/** A client that sends slowly is cut off. Idle connections outlast a proxy's usual 60 seconds. */
const TIMEOUTS = {
  headersTimeout: 10_000,
  requestTimeout: 30_000,
  connectionsCheckingInterval: 2000,
  keepAliveTimeout: 65_000,
};

/** Where to listen. */
export interface ListenOptions {
  /** 0 takes any free port. Default 8080. */
  port?: number;
  /** Default `127.0.0.1`, which only this machine can reach. */
  host?: string;
}

/** A server that is listening. */
export interface Listening {
  /** Its address, with the port that it got. */
  url: string;
  /** Stops listening, and resolves when the requests under way have ended. They get 5 seconds. */
  close(): Promise<void>;
}

/** A backend, a mock, or anything else with a `Request → Response` function. */
export interface Servable {
  /** Serves one request. */
  fetch(request: Request, context?: RequestContext): Response | Promise<Response>;
}

/**
 * Serves a backend or a mock over plain HTTP.
 *
 * @throws `ConfigurationError` if the address is taken or cannot be used.
 * @example
 * ```ts
 * import { createMock } from "keyward/mock";
 * import { listen } from "keyward/server";
 *
 * const { url, close } = await listen(await createMock(), { port: 0 });
 * console.log(await (await fetch(`${url}/health`)).json());
 * await close();
 * ```
 */
export async function listen(target: Servable, options: ListenOptions = {}): Promise<Listening> {
  if (typeof target?.fetch !== "function")
    misconfigured("listen() takes a backend or a mock. Did you forget to await it?");
  checkNames("listen", options, ["port", "host"]);
  // Looked up for each request, so that a test may spy on `fetch`.
  const handle: Handle = async (request, context) =>
    handleOf(target.fetch)?.(request, context) ??
    target.fetch(context?.toRequest?.() ?? request, { clientAddress: context?.clientAddress });
  return serve(handle, options);
}

export async function serve(
  handle: Handle,
  { port = 8080, host = "127.0.0.1" }: ListenOptions,
  addressOf: AddressReader = ({ socket }) => socket.remoteAddress ?? "",
): Promise<Listening> {
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    misconfigured("The port must be a whole number from 0 to 65535.");
  // Node takes an empty host to mean every interface.
  if (typeof host !== "string" || !host.trim())
    misconfigured("The host must be an address, such as 127.0.0.1.");
  const server = createServer(TIMEOUTS, createListener(handle, addressOf));
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  await once(server.listen(port, host.trim()), "listening").catch(({ code }: NodeJS.ErrnoException) => {
    if (code === "EADDRINUSE")
      misconfigured(
        `Port ${port} is taken on ${host}. Stop what is using it, or choose another port (0 takes any).`,
      );
    misconfigured(`Cannot listen on ${host}, port ${port} (${code}). Choose another host or port.`);
  });

  let closed: Promise<void> | undefined;
  return { url: urlOf(server.address() as AddressInfo), close: () => (closed ??= close(server, sockets)) };
}

function urlOf({ address, family, port }: AddressInfo): string {
  if (address === "0.0.0.0" || address === "::") return `http://127.0.0.1:${port}`;
  return `http://${family === "IPv6" ? `[${address}]` : address}:${port}`;
}

async function close(server: Server, sockets: Set<Socket>): Promise<void> {
  const sweep = setInterval(() => {
    // A kept-alive connection that finishes its request after `close` would otherwise stay open.
    server.closeIdleConnections();
    // Browsers connect ahead of need, and Node does not count a connection as idle until it has been used.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  }, 20);
  const cutOff = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(cutOff);
}
