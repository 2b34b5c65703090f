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
  /** How many requests it affects, or `Infinity`. Default 1. */
  times?: number;
  /** Answers with this status, from 400 to 599. The request takes no effect. */
  status?: number;
  /** The error's `code`. Default: the usual one for `status`. */
  code?: ErrorCode;
  /** The `Retry-After` that goes with `status`, in seconds, and for a 402 when credits return. Default: 1 for a 429, otherwise none. */
  retryAfter?: number;
  /** Holds the request for this much real time first. If the caller gives up meanwhile, it takes no effect. */
  delay?: number | string;
  /**
   * Breaks the connection. A dropped `"request"` takes no effect. With a dropped `"response"`, the request
   * takes effect but its caller gets no answer.
   */
  drop?: "request" | "response";
}

/** The pending faults. Each request gets the oldest one that matches it. */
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
  /** The faults that have not been used up, with the `times` that remain. */
  list(): Fault[];
  /** Removes them all. */
  clear(): void;
}

export interface PendingFault {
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

function checkStrings({ operation, method, code }: Fault): void {
  for (const [name, value] of Object.entries({ operation, method, code })) {
    if (value !== undefined && typeof value !== "string")
      misconfigured(`A fault's ${name} must be a string.`);
  }
}

/** Refuses a fault that no request can match, since its test would pass without ever seeing the failure. */
function checkCanMatch({ operation, method }: Fault, hostRoutes: ReadonlyMap<string, unknown>): void {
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

function pathMatcher(path: Fault["path"]): PendingFault["matchesPath"] {
  if (path === undefined) return () => true;
  if (path instanceof RegExp) return (candidate) => candidate.search(path) >= 0;
  if (typeof path !== "string" || !/^\/[^?#\s]*$/.test(path))
    misconfigured('A fault\'s path must start with "/" and have no query.');
  // The path may come from an HTTP caller, so it must not be able to give the router a regular expression.
  if (/[{}]/.test(path.replace(/(?<!:[\w-]+)\{\w+\}/g, "")))
    misconfigured("A fault's path takes braces only around a name, as in /{id}.");
  const router = new Router<true>();
  router.add("GET", path, true);
  return (candidate) => router.match("GET", candidate) !== undefined;
}

export function createFaults(hostRoutes: ReadonlyMap<string, unknown>): {
  faults: Faults;
  take(exchange: Exchange): PendingFault | undefined;
} {
  const pending = new Set<PendingFault>();
  return {
    faults: {
      add(fault) {
        if (typeof fault !== "object" || !fault) misconfigured("A fault must be an object.");
        checkNames("A fault", fault, FIELDS);
        checkStrings(fault);
        checkCanMatch(fault, hostRoutes);
        checkEffect(fault);
        if (pending.size >= MAX_FAULTS)
          misconfigured("A mock holds 10,000 faults at most. Use times, or clear them.");
        const delay = mustBeDuration("A fault's delay", fault.delay === undefined ? 0 : fault.delay);
        const entry = {
          fault: { ...fault },
          remaining: fault.times ?? 1,
          delay,
          matchesPath: pathMatcher(fault.path),
        };
        pending.add(entry);
        return () => void pending.delete(entry);
      },
      list: () => Array.from(pending, ({ fault, remaining }) => ({ ...fault, times: remaining })),
      clear: () => pending.clear(),
    },
    take({ operation, path, request }) {
      if (pending.size === 0) return undefined;
      for (const entry of pending) {
        const { operation: wanted = operation, method = request.method } = entry.fault;
        if (wanted !== operation || method.toUpperCase() !== request.method || !entry.matchesPath(path))
          continue;
        if (--entry.remaining === 0) pending.delete(entry);
        return entry;
      }
      return undefined;
    },
  };
}
