import type { Core } from "../core/context.js";
import type { AnyMock } from "./mock.js";
import type { RouteRequirement } from "./routes/requirement.js";

/** What the adapters and drills need of a mock, and its users do not. */
export interface Inside {
  core: Core;
  /** `path` is relative to `baseUrl`. `name` is the journal's `operation`. Only a host's route has a `requirement`. */
  routeOf(method: string, path: string): { name: string; requirement?: RouteRequirement } | undefined;
  /** Whether any route has this path, by any method. */
  hasPath(path: string): boolean;
}

export const insides = new WeakMap<AnyMock, Inside>();

export function insideOf(mock: AnyMock): Inside {
  const inside = insides.get(mock);
  if (!inside) throw new TypeError("This is not a mock that createMock made.");
  return inside;
}
