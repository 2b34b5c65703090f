/**
 * The backend as a library, and the guard for your own routes. Start at {@link createBackend}.
 *
 * @module keyward/server
 */

// Exports nothing. It shows the compiler the public names of the SDK's types, for a user's own declarations.
export type {} from "../../src/index.js";
export type { ScopeDefinition } from "../core/access/scopes.js";
export { hashSecret, type Prefixes } from "../core/secrets.js";
export type { Admin } from "../http/backend/admin.js";
export { type Backend, createBackend } from "../http/backend/backend.js";
export type { BackendOptions, CommonOptions } from "../http/backend/options.js";
export type { RequestContext } from "../http/exchange.js";
export type { Guarding } from "../http/guard/guard.js";
export { type ExpressRequest, expressGuard, honoGuard } from "../http/guard/middleware.js";
export { createRemoteGuard, type RemoteGuardOptions } from "../http/guard/remote.js";
export type { PrincipalFor, Requirement, VerifyRequirement } from "../http/guard/requirement.js";
export type { Store } from "../store/store.js";
export { type Listening, type ListenOptions, listen, type Servable } from "./listen.js";
