import type { IncomingMessage, ServerResponse } from "node:http";
import type { ExpressRequest } from "../../guard/express.js";
import { type Mountable, readMountable } from "../../guard/mount/claims.js";
import { pathAndQuery, serveMounted } from "./serve-mounted.js";

type FullRequest = IncomingMessage & { originalUrl?: string; baseUrl?: string; ip?: string; body?: unknown };

/**
 * Express middleware that serves a backend's routes under its `basePath`, and passes every other request on.
 * It works before or after a body parser. The caller's address is `req.ip`, which follows `trust proxy`.
 *
 * @example
 * ```ts
 * import express from "express";
 * import { createBackend, expressMount } from "keyward/server";
 *
 * express().use(expressMount(await createBackend({ basePath: "/auth" })));
 * ```
 */
export function expressMount(
  target: Mountable,
): <Req extends ExpressRequest>(req: Req, res: unknown, next: (error?: unknown) => void) => void {
  const mounted = readMountable("expressMount", target);
  return (req, res, next) => {
    const incoming = req as unknown as FullRequest;
    const url = pathAndQuery(incoming.originalUrl ?? incoming.url);
    const mountPath = incoming.baseUrl ?? "";
    if (!mounted.claims(url.path, mountPath)) return next();
    serveMounted(mounted, {
      incoming,
      outgoing: res as ServerResponse,
      target: url.target,
      mountPath,
      clientAddress: incoming.ip ?? incoming.socket.remoteAddress,
      parsed: incoming.body,
    }).catch(next);
  };
}
