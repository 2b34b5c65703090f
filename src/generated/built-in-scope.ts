// Generated from openapi.yaml by `npm run generate`. Do not edit.
/** The scopes that every server knows. */
export type BuiltInScope = "datasets:read" | "search:query" | "runs:read" | "context:documents" | "context:calendar" | "context:finance" | "usage:read" | "datasets:write" | "objects:write" | "runs:write" | "keys:write" | "billing:read" | "keys:verify" | "admin:*";
