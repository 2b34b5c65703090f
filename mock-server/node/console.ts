import { readFile } from "node:fs/promises";
import { refusal } from "../core/refusal.js";
import { type Handle, type Reply, startTrace } from "../http/exchange.js";
import { errorReply } from "../http/reply.js";

const CONSOLE_URL = /^[^/]*\/\/[^/]*\/console(?:\/([^?#]*))?(?:[?#]|$)/;
/** The build puts it beside the command. */
const FOLDER = new URL("./console/", import.meta.url);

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

async function serveFile({ method }: Request, name: string): Promise<Reply> {
  const trace = startTrace();
  const headers = Object.assign(trace.headers, SECURITY_HEADERS);
  const type = FILE_TYPES.get(name);
  if (!type) return errorReply(trace, refusal("not_found", "There is no such page. Open /console."));
  if (method !== "GET" && method !== "HEAD") {
    trace.headers.allow = "GET, HEAD";
    return errorReply(trace, refusal("method_not_allowed", "This route takes only GET, HEAD."));
  }
  return {
    status: 200,
    // Not stored, so that Back cannot bring up a page with a secret on it, nor an upgrade meet an old script.
    headers: { ...headers, "content-type": `${type}; charset=utf-8`, "cache-control": "no-store" },
    body: await readFile(new URL(name, FOLDER), "utf8"),
  };
}

/** Adds the web console under `/console`. Its files stay out of the mock's journal and faults. */
export function withConsole(handle: Handle): Handle {
  return (request, context) => {
    const match = CONSOLE_URL.exec(request.url);
    return match ? serveFile(request, match[1] || "index.html") : handle(request, context);
  };
}
