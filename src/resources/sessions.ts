import type { Client } from "../client.js";
import type { RequestOptions } from "../config/options.js";
import { type Lease, renewing } from "../credentials/renewing.js";
import type { Session, SessionInput } from "../generated/models.js";
import { type Input, toWire } from "../transport/arguments.js";
import type { Context } from "./context.js";

/** 15-minute tokens that a key mints for one end user. */
export interface Sessions {
  /**
   * Mints a session. Without `scopes` it gets the key's read-only ones.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const { token, expires_at } = await createClient().sessions.create({ user_id: "customer-42" });
   * ```
   */
  create(input: Input<SessionInput>, options?: RequestOptions): Promise<Session>;
  /**
   * Gives a narrower client that mints its next session as each one runs out. It cannot reveal the key.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const subAgent = await createClient().sessions.delegate({ user_id: "researcher", scopes: ["datasets:read"] });
   * const datasets = await subAgent.datasets.list().all();
   * ```
   */
  delegate(input: Input<SessionInput>, options?: RequestOptions): Promise<Client>;
}

export function createSessions({ wire, settings, withCredential }: Context): Sessions {
  const create: Sessions["create"] = (body, options) =>
    wire.data("post", "/v1/sessions", { body, secret: "token" }, options);
  return {
    create,
    async delegate(input, options) {
      // Copied, so that changing the caller's object cannot widen a later session.
      const body = JSON.parse(toWire({ ...input }));
      async function mint(given?: RequestOptions): Promise<Lease> {
        const { token, expires_at } = await create(body, given);
        return { secret: token, lifetime: Date.parse(expires_at) - settings.clock.now() };
      }
      return withCredential(renewing(settings, () => mint(), await mint(options)));
    },
  };
}
