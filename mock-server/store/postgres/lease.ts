import type { PoolClient } from "pg";
import { MAX_TIMER } from "../../../src/transport/deadline.js";
import { UnavailableError } from "../unavailable.js";
import { endsConnection, toFault } from "./faults.js";
import type { Settings } from "./options.js";
import { RoundTrip } from "./round-trip.js";
import type { Run, Statement } from "./statement.js";

/** The server's own timeout should come first: after that one, it is certain that nothing was kept. */
const PATIENCE = 1.25;

/** One use of a connection. No wait outlasts the timeout, and every error is safe to log. */
export class Lease {
  /** Set once the connection's state is unknown, so that it must be closed. */
  broken: Error | undefined;
  /** Set if an answer did not come in time. It resolves when one does, or the connection breaks. */
  overdue: Promise<unknown> | undefined;
  #ended = false;
  readonly #client: PoolClient;
  readonly #settings: Settings;

  constructor(client: PoolClient, settings: Settings) {
    this.#client = client;
    this.#settings = settings;
  }

  readonly run: Run = (text, values) => this.send([{ text, values }]);

  send<Value>(statements: readonly Statement[]): Promise<Value[]> {
    return new Promise((resolve, reject) => {
      if (this.#ended || this.broken) throw this.broken ?? new Error("This transaction has ended.");
      const { timeout, secrets } = this.#settings;
      const { answer } = this.#client.query(new RoundTrip<Value>(statements));
      const giveUp = () => {
        this.overdue = answer.catch(() => {});
        this.broken = new UnavailableError("The database is unavailable: it did not answer in time.");
        reject(this.broken);
      };
      const timer = setTimeout(giveUp, Math.min(timeout * PATIENCE, MAX_TIMER));
      answer.then(
        (rows) => {
          clearTimeout(timer);
          resolve(rows);
        },
        (error) => {
          clearTimeout(timer);
          const fault = toFault(error, secrets);
          if (endsConnection(fault)) this.broken = fault;
          reject(fault);
        },
      );
    });
  }

  /** A connection that cannot roll back is closed, which does so too. */
  async rollBack(): Promise<void> {
    await this.send([{ text: "ROLLBACK" }]).catch((fault) => {
      this.broken = fault;
    });
  }

  end(): void {
    this.#ended = true;
  }
}
