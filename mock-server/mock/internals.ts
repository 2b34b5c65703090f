import type { Core } from "../core/context.js";
import type { AnyMock } from "./mock.js";
import type { RouteRequirement } from "./routes/requirement.js";

/** The parts of a mock that the MSW adapter and drills use, and that are not public. */
export interface MockInternals {
  core: Core;
  /** `path` is relative to `baseUrl`. `name` is the journal's `operation`. Only a host's route has a `requirement`. */
  routeOf(method: string, path: string): { name: string; requirement?: RouteRequirement } | undefined;
  /** Whether any route has this path, by any method. */
  hasPath(path: string): boolean;
}

// A WeakMap, because `handlers` and drills are given only the public `Mock`. As a property of that,
// the internals would be within users' reach, and `console.log(mock)` would print the signing key.
export const internalsByMock = new WeakMap<AnyMock, MockInternals>();

export function internalsOf(mock: AnyMock): MockInternals {
  const internals = internalsByMock.get(mock);
  if (!internals) throw new TypeError("This is not a mock that createMock made.");
  return internals;
}
