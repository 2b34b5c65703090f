/**
 * The backend as a library, and the guard for your own routes. Start at {@link createBackend}.
 *
 * @module keyward/server
 */

// Exports nothing. It shows the compiler the public names of the SDK's types, for a user's own declarations.
export type {} from "../../src/index.js";
export type { ScopeDefinition } from "../core/access/scopes.js";
export type { Quota, Retention } from "../core/limits.js";
export { hashSecret, type Prefixes } from "../core/secrets.js";
export type { AddressOptions } from "../http/backend/address.js";
export type { Admin, ExportedRecord, NewTenant, TenantRecord } from "../http/backend/admin-types.js";
export { type Backend, createBackend } from "../http/backend/backend.js";
export type { BackendOptions, CommonOptions } from "../http/backend/options.js";
export * from "../http/guard/index.js";
export type { Store } from "../store/store.js";
export { expressMount } from "./host/express.js";
export { fastifyMount } from "./host/fastify.js";
export { type Listening, type ListenOptions, listen } from "./listen.js";
export type { RequestLog } from "./request-log.js";
