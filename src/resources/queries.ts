import type { QueryOf } from "../transport/operation-types.js";

/** Where a list starts (`cursor`), and how many items a page has (`limit`: 100 by default, 1,000 at most). */
export type PageQuery = QueryOf<"/v1/datasets">;

/** A page of keys. `status` is `active` by default, and may be `all`. */
export type KeyQuery = QueryOf<"/v1/api-keys">;

/** A page of audit events, filtered by `type`, `actor_id`, `target_id` or `since`. */
export type AuditQuery = QueryOf<"/v1/audit-events">;
