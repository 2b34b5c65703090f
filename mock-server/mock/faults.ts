import { misconfigured } from "../../src/errors/errors.js";
import type { ErrorCode } from "../../src/generated/models.js";
import { LATEST } from "../../src/parse/rfc3339.js";
import { didYouMean } from "../../src/parse/suggest.js";
import { STATUS_OF } from "../core/refusal.js";
import { SECOND } from "../core/time.js";
import type { Exchange } from "../http/exchange.js";
import { operations } from "../http/generated/operations.js";
import { Router } from "../http/router.js";
import { checkNames } from "../input/check-options.js";
import { mustBeDuration } from "./clock.js";

/** The `operationId` of one of the API's operations. */
export type OperationName = keyof typeof operations;

/** Which requests go wrong, and how. Without `operation` or `path`, every request matches. */
export interface Fault {
  /** An `operationId` of the spec, or the pattern given to `route`. */
  operation?: OperationName | `${string} /${string}`;
  /** A path, in which `:name` stands for one segment and `*` for the rest. */
  path?: string | RegExp;
  /** Only requests with this method. Default: any. */
  method?: string;
  /** How many requests it strikes, or `Infinity`. Default 1. */
  times?: number;
  /** Answers with this status, from 400 to 599. The request takes no effect. */
  status?: number;
  /** The `code` that goes with `status`. Default: the usual one. */
  code?: ErrorCode;
  /** The `Retry-After` that goes with `status`, in seconds, and for a 402 when credits return. Default: 1 for a 429, otherwise none. */
  retryAfter?: number;
  /** Holds the request for this much real time first. If the caller gives up meanwhile, it takes no effect. */
  delay?: number | string;
  /** Breaks the connection. A dropped `"request"` takes no effect; a dropped `"response"` does, unseen. */
  drop?: "request" | "response";
}

/** Failures waiting to happen. A request meets the oldest that matches it. */
export interface Faults {
  /**
   * Adds a fault, and returns a function that removes it early.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const mock = await createMock();
   * mock.faults.add({ operation: "createApiKey", drop: "response" });
   * mock.faults.add({ path: "/v1/datasets", status: 429, retryAfter: 60, times: 2 });
   * ```
   */
  add(fault: Fault): () => void;
  /** Those that have not been used up, with the `times` that remain. */
  list(): Fault[];
  /** Removes them all. */
  clear(): void;
}

export interface ArmedFault {
  fault: Fault;
  remaining: number;
  delay: number;
  matchesPath(path: string): boolean;
}

const FIELDS = ["operation", "path", "method", "times", "status", "code", "retryAfter", "delay", "drop"];
const MAX_FAULTS = 10_000;

function isWhole(value: unknown, lowest: number, highest = Infinity): boolean {
  return Number.isInteger(value) && (value as number) >= lowest && (value as number) <= highest;
}

function checkEffect({ times = 1, status, code, retryAfter, delay, drop }: Fault): void {
  if (times !== Infinity && !isWhole(times, 1))
    misconfigured("A fault's times must be a whole number, 1 or more, or Infinity.");
  if (status === undefined && delay === undefined && drop === undefined)
    misconfigured("A fault needs a status, a delay or a drop.");
  if (status !== undefined && drop !== undefined)
    misconfigured("A fault takes a status or a drop, not both.");
  if (drop !== undefined && drop !== "request" && drop !== "response")
    misconfigured('A fault\'s drop must be "request" or "response".');
  if (status !== undefined && !isWhole(status, 400, 599))
    misconfigured("A fault's status must be a number from 400 to 599.");
  if (status === undefined && (code ?? retryAfter) !== undefined)
    misconfigured("A fault's code and retryAfter need a status.");
  if (code !== undefined && !Object.hasOwn(STATUS_OF, code))
    misconfigured(`A fault's code is not known${didYouMean(code, Object.keys(STATUS_OF))}`);
  if (retryAfter !== undefined && !isWhole(retryAfter, 0, LATEST / SECOND))
    misconfigured("A fault's retryAfter must be whole seconds.");
}

function checkTexts({ operation, method, code }: Fault): void {
  for (const [name, value] of Object.entries({ operation, method, code })) {
    if (value !== undefined && typeof value !== "string")
      misconfigured(`A fault's ${name} must be a string.`);
  }
}

/** A fault that can never strike would let a test pass without meeting its failure. */
function checkTarget({ operation, method }: Fault, hostRoutes: ReadonlyMap<string, unknown>): void {
  const methodOf = new Map<string, string>();
  for (const [name, spec] of Object.entries(operations)) methodOf.set(name, spec.method);
  for (const name of hostRoutes.keys()) methodOf.set(name, name.slice(0, name.indexOf(" ")));

  if (operation !== undefined && !methodOf.has(operation)) {
    const hint =
      didYouMean(operation, methodOf.keys()) ||
      '. Give an operationId from openapi.yaml, such as "createApiKey", or a pattern already given to route.';
    misconfigured(`There is no operation "${operation}"${hint}`);
  }
  if (method === undefined) return;
  const verb = method.toUpperCase();
  if (![...methodOf.values(), "HEAD", "OPTIONS"].includes(verb))
    misconfigured("A fault's method must be an HTTP method.");
  const own = operation && methodOf.get(operation);
  if (own && own !== verb && !(own === "GET" && verb === "HEAD"))
    misconfigured(`${operation} is a ${own}, so this fault would never strike. Leave out method.`);
}

function pathMatcher(path: Fault["path"]): ArmedFault["matchesPath"] {
  if (path === undefined) return () => true;
  if (path instanceof RegExp) return (candidate) => candidate.search(path) >= 0;
  if (typeof path !== "string" || !/^\/[^?#\s]*$/.test(path))
    misconfigured('A fault\'s path must start with "/" and have no query.');
  // Over HTTP, a fault's path is a caller's text, which must not become a regular expression.
  if (/[{}]/.test(path.replace(/(?<!:[\w-]+)\{\w+\}/g, "")))
    misconfigured("A fault's path takes braces only around a name, as in /{id}.");
  const router = new Router<true>();
  router.add("GET", path, true);
  return (candidate) => router.match("GET", candidate) !== undefined;
}

export function createFaults(hostRoutes: ReadonlyMap<string, unknown>): {
  faults: Faults;
  take(exchange: Exchange): ArmedFault | undefined;
} {
  const armed = new Set<ArmedFault>();
  return {
    faults: {
      add(fault) {
        if (typeof fault !== "object" || !fault) misconfigured("A fault must be an object.");
        checkNames("A fault", fault, FIELDS);
        checkTexts(fault);
        checkTarget(fault, hostRoutes);
        checkEffect(fault);
        if (armed.size >= MAX_FAULTS)
          misconfigured("A mock holds 10,000 faults at most. Use times, or clear them.");
        const delay = mustBeDuration("A fault's delay", fault.delay === undefined ? 0 : fault.delay);
        const entry = {
          fault: { ...fault },
          remaining: fault.times ?? 1,
          delay,
          matchesPath: pathMatcher(fault.path),
        };
        armed.add(entry);
        return () => void armed.delete(entry);
      },
      list: () => Array.from(armed, ({ fault, remaining }) => ({ ...fault, times: remaining })),
      clear: () => armed.clear(),
    },
    take({ operation, path, request }) {
      if (armed.size === 0) return undefined;
      for (const entry of armed) {
        const { operation: wanted = operation, method = request.method } = entry.fault;
        if (wanted !== operation || method.toUpperCase() !== request.method || !entry.matchesPath(path))
          continue;
        if (--entry.remaining === 0) armed.delete(entry);
        return entry;
      }
      return undefined;
    },
  };
}
