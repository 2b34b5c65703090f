import { SCHEMA_VERSION } from "../migrations/index.js";

/** Schema 2's functions are part of its migration, and have no version in their names. */
export const ARE_IN_MIGRATION = SCHEMA_VERSION === 2;

/**
 * The name of a function or type in this schema version, such as `keyward.resolve_v3`. Each version has
 * its own, so a replica of the release before goes on using its own while it is being replaced.
 */
export function versionedName(name: string): string {
  return ARE_IN_MIGRATION ? `keyward.${name}` : `keyward.${name}_v${SCHEMA_VERSION}`;
}
