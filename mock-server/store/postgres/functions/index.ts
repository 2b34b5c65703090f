import { counterFunctions } from "./counters.js";
import { resolveFunction } from "./resolve.js";

/**
 * Creates the functions that every request runs, for the columns in schema.ts. It runs once for each schema
 * version, just after its migration. So a change to this SQL needs a new migration, even an empty one.
 */
export function createFunctions(): string {
  return resolveFunction() + counterFunctions();
}
