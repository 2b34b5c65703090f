/**
 * Runs an agent against the mock with each fault at each request, and says what broke. It needs Node.
 * Start at {@link drill}.
 *
 * @module keyward/drill
 */

// These export nothing. They let the compiler find the public names of the SDK's and the mock's types when it
// emits declarations for a user's code.
export type {} from "../../src/index.js";
export type {} from "../mock/index.js";
export { drill } from "./drill.js";
export type { DrillFault } from "./faults/catalog.js";
export type { DrillContext, DrillOptions } from "./options.js";
export type { DrillCase, DrillFinding, DrillFindingKind, DrillReport } from "./report/types.js";
