import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { refusal } from "../core/refusal.js";
import { locate } from "../http/address.js";
import { type Handle, type Reply, splitUrl, startTrace } from "../http/exchange.js";
import { errorReply, wrongMethod } from "../http/reply.js";

const CONSOLE_PATH = /^\/console(?:\/(.*))?$/;

/** Only these names are ever read, so no request can name another file. */
const FILE_TYPES = new Map([
  ["index.html", "text/html"],
  ["console.js", "text/javascript"],
  ["console.css", "text/css"],
  ["icon.svg", "image/svg+xml"],
  ["licenses.txt", "text/plain"],
]);

const SECURITY_HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join("; "),
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

/** Resolves the file through the package's name, because a build or a user's bundler may put this module anywhere. */
function readBuilt(name: string): Promise<string> {
  const root = dirname(createRequire(import.meta.url).resolve("keyward/package.json"));
  return readFile(join(root, "dist/console", name), "utf8");
}

/** `file` is undefined for `/console` itself. */
async function serveFile({ method }: Request, file: string | undefined): Promise<Reply> {
  const name = file || "index.html";
  const trace = startTrace();
  const headers = Object.assign(trace.headers, SECURITY_HEADERS);
  const type = FILE_TYPES.get(name);
  if (!type) return errorReply(trace, refusal("not_found", "There is no such page. Open /console."));
  if (method !== "GET" && method !== "HEAD") return wrongMethod(trace, ["GET", "HEAD"]);
  const text = await readBuilt(name);
  return {
    status: 200,
    // Never cached, so that Back cannot show a page with a secret on it, and an upgrade never gets an old
    // script.
    headers: { ...headers, "content-type": `${type}; charset=utf-8`, "cache-control": "no-store" },
    // Make the page's links relative, so that they work under any path prefix that a proxy adds.
    body:
      name === "index.html" ? text.replaceAll('="/console/', file === undefined ? '="console/' : '="') : text,
  };
}

/**
 * Adds the web console at `/console` under the base path. Like a backend's routes, it is also served without
 * the base path, except in a host's app, which may own that URL. Requests for its files are not logged, and
 * bypass a mock's journal and faults.
 */
export function withConsole(handle: Handle, basePath: string, isHostApp: boolean): Handle {
  return (request, context) => {
    const { path, isInside } = locate({ basePath }, splitUrl(request.url).path);
    const match = isInside || !isHostApp ? CONSOLE_PATH.exec(path) : null;
    return match ? serveFile(request, match[1]) : handle(request, context);
  };
}
