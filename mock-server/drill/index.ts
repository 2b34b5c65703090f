/**
 * Runs an agent against the mock with each fault at each request, and says what broke. It needs Node.
 * Start at {@link drill}.
 *
 * @module keyward/drill
 */

// These export nothing. They show the compiler the public names of other types, for a user's own declarations.
export type {} from "../../src/index.js";
export type {} from "../mock/index.js";
export { drill } from "./drill.js";
export type { DrillFault } from "./faults/catalog.js";
export type { DrillContext, DrillOptions } from "./options.js";
export type { DrillCase, DrillFinding, DrillFindingKind, DrillReport } from "./report/types.js";
