import type { Requirement } from "../../http/authorize/requirement.js";

/** What a route's `dataset` or `cost` function gets: the request, with the values of the pattern's `:name` segments. */
export type RouteRequest = Request & {
  /** By name. */
  params: Record<string, string>;
};

/** What one of the mock's routes requires of its callers, and whether it is idempotent. */
export interface RouteRequirement extends Requirement<RouteRequest> {
  /**
   * Stands in for a host that honours `Idempotency-Key`: for 24 hours, a repeat of a request that succeeded
   * gets the first answer, and the handler does not run. Default false.
   */
  idempotent?: boolean;
}
