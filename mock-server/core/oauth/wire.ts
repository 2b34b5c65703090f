import type { components } from "../../../src/generated/schema.js";

// Not among the SDK's public types, since only OAuth libraries meet them.
export type OAuthMetadata = components["schemas"]["OAuthMetadata"];
export type OAuthToken = components["schemas"]["OAuthToken"];
export type OAuthIntrospection = components["schemas"]["OAuthIntrospection"];
export type OAuthError = components["schemas"]["OAuthError"];
