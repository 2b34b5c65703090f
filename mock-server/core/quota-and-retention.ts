/** The most that each tenant of a tier may have at once. What is left out has no limit. */
export interface Quota {
  /** Keys of every kind that are neither revoked nor expired. */
  keys?: number;
  /** Robots. */
  robots?: number;
  /** Datasets. */
  datasets?: number;
  /** Sessions and OAuth tokens that are neither revoked nor past their `ttl_seconds`. */
  sessions?: number;
}

/** How long to keep what is otherwise kept for good. */
export interface Retention {
  /** Days after which an audit event is deleted. */
  auditDays?: number;
  /** Days after its revocation or expiry that a key is deleted, with its sessions and usage. */
  deadKeyDays?: number;
}
