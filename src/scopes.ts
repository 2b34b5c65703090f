import type { BuiltInScope } from "./generated/built-in-scope.js";

/**
 * The host's own scopes. Add one property for each, and the compiler accepts it wherever a scope goes.
 *
 * @example
 * ```ts
 * import "keyward";
 *
 * declare module "keyward" {
 *   interface CustomScopes {
 *     "reports:read": true;
 *   }
 * }
 * ```
 */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to by a host
export interface CustomScopes {}

/** A built-in scope, or one declared in {@link CustomScopes}. */
export type Scope = BuiltInScope | keyof CustomScopes;
