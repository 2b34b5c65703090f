import type { Context, MiddlewareHandler } from "hono";
import { misconfigured } from "../../../src/errors/errors.js";
import { splitUrl } from "../../http/exchange.js";
import { copyLogListener } from "../../http/log-context.js";
import { MOUNTED_LISTS } from "../../http/reply-headers.js";
import { checkNames } from "../../input/check-options.js";
import { mergeIntoContext } from "../hono.js";
import { type Mountable, readMountable } from "./claims.js";
import { withBody } from "./rebuild-request.js";

/** The options of `honoMount`. */
export interface HonoMountOptions {
  /**
   * The caller's address, by which failed logins are throttled. Behind a proxy and on workerd, take it from
   * the header that you trust. Default: the address that `listen` passes, or the socket's peer under
   * @hono/node-server, Bun and Deno.
   */
  clientAddress?(context: Context): string | undefined;
}

function peerOf({ env, req }: Context): string | undefined {
  const address: unknown =
    env?.clientAddress ??
    env?.incoming?.socket?.remoteAddress ??
    env?.remoteAddr?.hostname ??
    env?.requestIP?.(req.raw)?.address;
  return typeof address === "string" ? address : undefined;
}

/** The part of the path that `app.use("/auth/*", …)` or `app.route("/auth", …)` matched. */
function mountPathOf({ req }: Context, path: string): string {
  const depth = req.routePath.replace(/\/?\*?$/, "").split("/").length;
  return path.split("/", depth).join("/");
}

/** The request, with its body restored from Hono's cache if earlier middleware has read it. */
async function requestWithBody({ req }: Context): Promise<Request> {
  const bytes = req.raw.bodyUsed ? await req.arrayBuffer().catch(() => undefined) : undefined;
  return bytes ? copyLogListener(req.raw, withBody(req.raw, bytes)) : req.raw;
}

/**
 * Hono middleware that serves a backend's routes under its `basePath`, and passes every other request on.
 *
 * @example
 * ```ts
 * import { Hono } from "hono";
 * import { createBackend, honoMount } from "keyward/server";
 *
 * new Hono().use(honoMount(await createBackend({ basePath: "/auth" })));
 * ```
 */
export function honoMount(target: Mountable, options: HonoMountOptions = {}): MiddlewareHandler {
  const mounted = readMountable("honoMount", target);
  checkNames("honoMount", options, ["clientAddress"]);
  const { clientAddress = peerOf } = options;
  if (typeof clientAddress !== "function") misconfigured("honoMount's clientAddress must be a function.");
  return async (context, next) => {
    const { path } = splitUrl(context.req.url);
    const mountPath = mountPathOf(context, path);
    if (!mounted.claims(path, mountPath)) return next();
    const adapterContext = { clientAddress: clientAddress(context), mountPath };
    return mergeIntoContext(
      context,
      await mounted.fetch(await requestWithBody(context), adapterContext),
      MOUNTED_LISTS,
    );
  };
}
