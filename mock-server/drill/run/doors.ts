import { once } from "node:events";
import { type Answer, ConnectionDropped, type Handle } from "../../http/exchange.js";
import { serve } from "../../server/listen.js";

/** How long the handlers that are still at work when a run ends get to finish. */
const DRAIN = 5000;

/** One run's port. */
export interface Door {
  url: string;
  admit(handle: Handle): void;
  /** Lets nothing more in, and resolves when what is in has been served. */
  close(): Promise<void>;
  /**
   * The same, but leaves later requests unanswered until the drill ends. A function cannot be killed, and
   * one that retries for ever would spin on a refused connection.
   */
  detain(): Promise<void>;
}

/** Gives each run of a drill a port that no recent one has had, so that a late request cannot land in one. */
export class Doors {
  readonly #used = new Set<string>();
  readonly #open = new Set<() => Promise<void>>();

  async open(): Promise<Door> {
    const underWay = new Set<Promise<Answer>>();
    let handle: Handle | undefined;
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const server = await serve(
      async (request, context) => {
        if (!handle) return released.then(() => Promise.reject(new ConnectionDropped()));
        const answer = handle(request, context);
        underWay.add(answer);
        return answer.finally(() => underWay.delete(answer));
      },
      { port: 0 },
    );

    const detain = async () => {
      handle = undefined;
      if (underWay.size > 0)
        await Promise.race([Promise.allSettled(underWay), once(AbortSignal.timeout(DRAIN), "abort")]);
    };
    const shut = () => {
      this.#open.delete(shut);
      release();
      return server.close();
    };
    this.#open.add(shut);
    if (this.#used.has(server.url)) {
      // The system has only some thousands to give, so each clash frees the one that was used longest ago.
      const [oldest = ""] = this.#used;
      this.#used.delete(oldest);
      return shut().then(() => this.open());
    }
    this.#used.add(server.url);
    return {
      url: server.url,
      admit(given) {
        handle = given;
      },
      detain,
      close: () => detain().then(shut),
    };
  }

  async closeAll(): Promise<void> {
    await Promise.all(Array.from(this.#open, (shut) => shut()));
  }
}
