/** @internal What a store is doing at this instant, for metrics. */
export interface StoreStats {
  pool: {
    max: number;
    open: number;
    idle: number;
    /** Callers who wait for a connection. */
    waiting: number;
    /** Connections whose write has not answered in time, as when a synchronous standby is away. */
    overdue: number;
  };
  /** What waits for its batch, and for `changes` for its tenant's turn. */
  queues: Record<"reads" | "counts" | "appends" | "changes", number>;
}
