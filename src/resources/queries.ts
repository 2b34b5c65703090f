import type { paths } from "../generated/schema.js";
import type { Input } from "../transport/arguments.js";

/** Where a list starts, and how long its pages are. */
export interface PageQuery extends Input<NonNullable<paths["/v1/datasets"]["get"]["parameters"]["query"]>> {}

/** Which keys to list. */
export interface KeyQuery extends Input<NonNullable<paths["/v1/api-keys"]["get"]["parameters"]["query"]>> {}

/** Which audit events to list. */
export interface AuditQuery
  extends Input<NonNullable<paths["/v1/audit-events"]["get"]["parameters"]["query"]>> {}

/** Which sessions to list. */
export interface SessionQuery
  extends Input<NonNullable<paths["/v1/sessions"]["get"]["parameters"]["query"]>> {}

/** Whose usage to list. */
export interface UsageQuery extends Input<NonNullable<paths["/v1/usage"]["get"]["parameters"]["query"]>> {}
