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
  /** Calls that are waiting for a batch or, for `changes`, for their tenant's mutex. */
  queues: Record<"reads" | "counts" | "appends" | "changes", number>;
}
